//! The egui adapter, in a context with no window: two views side by side, a button on the first,
//! and a floating area over the second.

use egui::{Event, MouseWheelSource, MouseWheelUnit, PointerButton, Rect, Sense, TouchPhase};
use egui::{pos2, vec2};
use orbitlens::controls::{Action, Controller, NamedView};
use orbitlens::glam::{DVec3, dvec2};

use crate::support::egui_screen::*;
use crate::support::*;

struct Host {
    context: egui::Context,
    views: [Controller; 2],
}

impl Host {
    fn new() -> Self {
        let mut host =
            Self { context: egui::Context::default(), views: [controller(), controller()] };
        (0..3).for_each(|_| _ = host.frame(vec![]));
        host
    }

    /// Returns whether another frame was asked for.
    fn frame(&mut self, events: Vec<Event>) -> bool {
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(800.0, 600.0)));
        let mut output = self.context.run_ui(
            egui::RawInput { events, screen_rect, ..Default::default() },
            |ui| {
                for (view, x) in self.views.iter_mut().zip([0.0, 400.0]) {
                    let rect = Rect::from_min_size(pos2(x, 0.0), vec2(400.0, 600.0));
                    view.handle_response(&ui.allocate_rect(rect, Sense::click_and_drag()));
                }
                let button = Rect::from_min_size(pos2(0.0, 0.0), vec2(60.0, 60.0));
                ui.interact(button, egui::Id::unique("button"), Sense::click());
                egui::Area::new(egui::Id::unique("over"))
                    .fixed_pos([700.0, 0.0])
                    .show(ui.ctx(), |ui| ui.allocate_space(vec2(90.0, 90.0)));
            },
        );
        output.textures_delta.clear();
        output.viewport_output[&egui::ViewportId::ROOT].repaint_delay.is_zero()
    }

    fn azimuths(&self) -> [f64; 2] {
        self.views.each_ref().map(|view| view.angles().y.round())
    }
}

fn drag(x: f32, y: f32) -> Vec<Event> {
    let button = |x, pressed| Event::PointerButton {
        pos: pos2(x, y),
        button: PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    };
    let to = |x| Event::PointerMoved(pos2(x, y));
    vec![to(x), button(x, true), to(x + 100.0), button(x + 100.0, false), to(x + 150.0)]
}

#[test]
fn a_drag_belongs_to_the_view_where_it_began_unless_another_widget_took_it() {
    for (x, y, wanted) in [
        (350.0, 300.0, [-60.0, 0.0]),
        (750.0, 300.0, [0.0, -60.0]),
        (30.0, 30.0, [0.0; 2]),
        (720.0, 30.0, [0.0; 2]),
    ] {
        let mut host = Host::new();
        drag(x, y).into_iter().for_each(|event| _ = host.frame(vec![event]));
        assert_eq!(host.azimuths(), wanted, "from {x}, {y}");
    }
    let mut host = Host::new();
    host.frame(drag(350.0, 300.0));
    assert_eq!(host.azimuths(), [-60.0, 0.0], "all in one frame");
    assert_eq!(host.views[1].camera().viewport().origin(), dvec2(400.0, 0.0));
}

#[test]
fn a_scroll_from_before_the_pointer_came_is_not_the_views() {
    let (unit, phase, source) = (MouseWheelUnit::Line, TouchPhase::Move, MouseWheelSource::Wheel);
    let modifiers = egui::Modifiers::NONE;
    let wheel = || Event::MouseWheel { unit, delta: vec2(0.0, 1.0), phase, source, modifiers };
    let arrive = || Event::PointerMoved(pos2(600.0, 300.0));
    for (events, wanted) in [(vec![wheel(), arrive()], 10.0), (vec![arrive(), wheel()], 9.5)] {
        let mut host = Host::new();
        host.frame(vec![Event::PointerMoved(pos2(30.0, 30.0))]);
        host.frame(events);
        assert_eq!(host.views[1].destination().pose().distance(), wanted);
    }
}

#[test]
fn the_wheel_and_the_keys_go_to_the_view_under_the_pointer_and_frames_stop() {
    let (mut host, modifiers) = (Host::new(), egui::Modifiers::NONE);
    host.frame(vec![Event::PointerMoved(pos2(600.0, 300.0))]);
    let (unit, phase, source) =
        (egui::MouseWheelUnit::Line, egui::TouchPhase::Move, egui::MouseWheelSource::Wheel);
    host.frame(vec![Event::MouseWheel { unit, delta: vec2(0.0, 1.0), phase, source, modifiers }]);
    host.frame(vec![Event::Key {
        key: egui::Key::Num3,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }]);
    assert!((10..100).contains(&(0..100).take_while(|_| host.frame(vec![])).count()));
    assert_eq!(host.azimuths(), [0.0, 90.0]);
    assert_eq!(host.views.map(|view| view.camera().pose().distance()), [10.0, 9.5]);
}

#[test]
fn a_drag_takes_the_keyboard_from_another_widget() {
    let mut host = Host::new();
    host.context.memory_mut(|memory| memory.request_focus(egui::Id::unique("button")));
    host.frame(vec![]);
    assert!(host.context.egui_wants_keyboard_input());
    drag(200.0, 300.0).into_iter().for_each(|event| _ = host.frame(vec![event]));
    assert!(!host.context.egui_wants_keyboard_input());
}

/// Shows the view in every frame but those that `hides` names.
fn play(controller: &mut Controller, events: Vec<Event>, hides: std::ops::Range<usize>) {
    let mut frame = 0;
    Screen::default().play(events, |ui| {
        if !hides.contains(&frame) {
            controller.handle_response(&ui.allocate_response(vec2(400.0, 600.0), Sense::drag()));
        }
        frame += 1;
    });
}

#[test]
fn a_gesture_that_ended_while_the_view_was_hidden_is_over() {
    let finger = |id, phase, x| Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(id),
        phase,
        pos: pos2(x, 300.0),
        force: None,
    };
    let (start, moved, end) = (TouchPhase::Start, TouchPhase::Move, TouchPhase::End);
    let here = point(100.0, 300.0);
    let mouse = [left(100.0, 300.0, true), left(100.0, 300.0, false), point(300.0, 300.0)];
    let touch = [finger(1, start, 100.0), finger(1, end, 100.0), here.clone()];
    for lost in [mouse, touch] {
        let next = [finger(2, start, 200.0), finger(2, moved, 250.0), finger(2, end, 250.0)];
        let (mut controller, events) = (controller(), [&[here.clone()][..], &lost, &next].concat());
        // Three frames lay out, and the third event is the end.
        play(&mut controller, events, 5..6);
        close(controller.angles(), dvec2(90.0, -30.0));
        assert!(!controller.is_dragging());
    }
}

#[test]
fn a_key_or_a_twist_counts_again_after_a_drag_that_ended_outside() {
    let (key, modifiers) = (egui::Key::Num7, egui::Modifiers::NONE);
    let seven = Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let twist = Event::Rotate(std::f32::consts::FRAC_PI_2);
    for (event, wanted) in [(seven, dvec2(0.0, 0.0)), (twist, dvec2(90.0, 30.0))] {
        let mut controller = controller();
        play(
            &mut controller,
            [drag(350.0, 300.0), vec![point(100.0, 100.0), event]].concat(),
            0..0,
        );
        within(controller.angles(), wanted, 1e-6);
    }
}

#[test]
fn a_twist_turns_about_the_pointer_where_it_is_now() {
    let mut controller = Controller::new(turned(0.0, 0.0));
    controller.configure(|settings| settings.zoom_to_cursor = true);
    let click = vec![point(300.0, 500.0), left(300.0, 500.0, true), left(300.0, 500.0, false)];
    play(&mut controller, click, 0..0);
    let ground = controller.camera().unproject(dvec2(100.0, 100.0), 10.0);
    play(&mut controller, vec![point(100.0, 100.0), Event::Rotate(1.0)], 0..0);
    close(controller.angles().y, 1_f64.to_degrees());
    close(controller.camera().project(ground).unwrap(), dvec2(100.0, 100.0));
}

#[test]
fn momentum_leaves_a_move_alone_and_fingers_take_it_over() {
    for (source, arrives) in
        [(MouseWheelSource::Momentum, true), (MouseWheelSource::Trackpad, false)]
    {
        let mut controller = controller();
        controller.perform(Action::LookFrom(NamedView::Right));
        let mut events = vec![scroll(MouseWheelUnit::Point, source, 5.0); 40];
        events[0] = point(100.0, 100.0);
        play(&mut controller, events, 0..0);
        let pose = controller.camera().pose();
        assert_eq!(pose.eye().abs_diff_eq(DVec3::X * 10.0, 1e-9), arrives, "{pose:?}");
    }
}

#[test]
fn a_scroll_stays_with_the_page_or_the_view_that_it_began_on() {
    let animated = vec![scroll(MouseWheelUnit::Point, MouseWheelSource::Trackpad, -5.0); 60];
    let notch = scroll(MouseWheelUnit::Line, MouseWheelSource::Wheel, -3.0);
    for (events, wanted) in [
        ([vec![point(100.0, 50.0)], animated].concat(), (300.0, false)),
        (vec![point(100.0, 200.0), notch, point(600.0, 200.0)], (0.0, true)),
    ] {
        let (mut controller, mut offset) = (controller(), 0.0);
        Screen::default().play(events, |ui| {
            let page = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.allocate_space(vec2(10.0, 100.0));
                controller
                    .handle_response(&ui.allocate_response(vec2(300.0, 500.0), Sense::drag()));
                ui.allocate_space(vec2(10.0, 2000.0));
            });
            offset = page.state.clamped_offset().y;
        });
        assert_eq!((offset.round(), controller.camera().pose().distance() != 10.0), wanted);
    }
}
