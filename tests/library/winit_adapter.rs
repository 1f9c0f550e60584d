//! The winit adapter. Its keys need a real keyboard map, so the window tests cover them.

use orbitlens::controls::{Controller, WinitInput};
use orbitlens::glam::{DVec3, dvec2};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::*;
use winit::keyboard::ModifiersState;

use crate::support::*;

const DEVICE: DeviceId = DeviceId::dummy();

fn cursor(x: f64, y: f64) -> WindowEvent {
    WindowEvent::CursorMoved { device_id: DEVICE, position: PhysicalPosition::new(x, y) }
}

fn left(state: ElementState) -> WindowEvent {
    WindowEvent::MouseInput { device_id: DEVICE, state, button: MouseButton::Left }
}

fn after(scale_factor: f64, events: &[WindowEvent]) -> Controller {
    let (mut adapter, mut controller) = (WinitInput::new(scale_factor), controller());
    for input in events.iter().filter_map(|event| adapter.translate(event)) {
        controller.handle(input);
    }
    controller
}

#[test]
fn a_gesture_gives_the_same_camera_at_any_display_scale() {
    for scale in [0.75, 1.0, 2.0] {
        let delta = MouseScrollDelta::PixelDelta(PhysicalPosition::new(0.0, 100.0 * scale));
        let controller = after(
            scale,
            &[
                WindowEvent::Resized(PhysicalSize::new(400.0 * scale, 360.0 * scale).cast()),
                cursor(100.0 * scale, 100.0 * scale),
                left(ElementState::Pressed),
                cursor(150.0 * scale, 120.0 * scale),
                left(ElementState::Released),
                WindowEvent::MouseWheel { device_id: DEVICE, delta, phase: TouchPhase::Moved },
            ],
        );
        close(controller.angles(), dvec2(70.0, -50.0));
        close(controller.camera().pose().distance(), 9.5);
        assert_eq!(controller.camera().viewport().size(), dvec2(400.0, 360.0));
    }
}

#[test]
fn losing_focus_forgets_the_modifiers() {
    let controller = after(
        1.0,
        &[
            WindowEvent::ModifiersChanged(ModifiersState::SHIFT.into()),
            WindowEvent::Focused(false),
            cursor(100.0, 100.0),
            left(ElementState::Pressed),
            cursor(150.0, 100.0),
        ],
    );
    close(controller.angles(), dvec2(90.0, -30.0));
    assert_eq!(controller.camera().pose().target(), DVec3::ZERO);
}

#[test]
fn raw_motion_is_ignored() {
    let raw = WindowEvent::AxisMotion { device_id: DEVICE, axis: 0, value: 32_768.0 };
    let controller = after(1.0, &[cursor(100.0, 100.0), left(ElementState::Pressed), raw]);
    assert!(controller.is_dragging());
    assert_eq!(controller.camera(), &camera());
}

#[test]
fn a_trackpad_pinch_zooms_by_its_own_ratio() {
    let pinch =
        WindowEvent::PinchGesture { device_id: DEVICE, delta: 0.25, phase: TouchPhase::Moved };
    close(after(1.0, &[pinch]).camera().pose().distance(), 8.0);
}

#[test]
fn shift_and_a_wheel_zooms_where_the_system_turns_it_sideways() {
    let shift = WindowEvent::ModifiersChanged(ModifiersState::SHIFT.into());
    for delta in [
        MouseScrollDelta::LineDelta(1.0, 0.0),
        MouseScrollDelta::PixelDelta(PhysicalPosition::new(100.0, 0.0)),
    ] {
        let wheel = WindowEvent::MouseWheel { device_id: DEVICE, delta, phase: TouchPhase::Moved };
        assert_eq!(after(1.0, std::slice::from_ref(&wheel)).camera(), &camera());
        close(after(1.0, &[shift.clone(), wheel]).camera().pose().distance(), 9.5);
    }
}

#[test]
fn a_trackpad_scrolls_in_both_axes_and_twists() {
    let (mut adapter, mut controller) = (WinitInput::new(2.0).with_trackpad(), controller());
    controller.set_preset(orbitlens::controls::Preset::Blender);
    let (delta, phase) =
        (MouseScrollDelta::PixelDelta(PhysicalPosition::new(100.0, 50.0)), TouchPhase::Moved);
    let twist = WindowEvent::RotationGesture { device_id: DEVICE, delta: 15.0, phase };
    for event in [WindowEvent::MouseWheel { device_id: DEVICE, delta, phase }, twist] {
        controller.handle(adapter.translate(&event).unwrap());
    }
    close(controller.angles(), dvec2(75.0, -45.0));
}
