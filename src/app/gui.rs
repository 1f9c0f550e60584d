//! The glue between egui, the window and the GPU.

use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use egui::epaint::text::{FallbackRequest, FontInsert};
use glam::UVec2;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::Window;

use super::clipboard::Clipboard;
use crate::render::{self, Gpu, PICTURE_FORMAT, Renderer, Shot};
use crate::scene::{Color, Scene};

const FILTER: wgpu::FilterMode = wgpu::FilterMode::Linear;

pub struct Gui {
    context: egui::Context,
    state: egui_winit::State,
    clipboard: Clipboard,
    renderer: egui_wgpu::Renderer,
    device: wgpu::Device,
    jobs: Vec<egui::ClippedPrimitive>,
    /// Textures that the frame being built may still use.
    to_free: Vec<egui::TextureId>,
    /// The inspector's picture and observer, made when it first opens.
    views: Option<[View; 2]>,
    focus_may_move: bool,
}

/// A picture that is drawn off screen and shown as an egui image.
struct View {
    id: egui::TextureId,
    target: wgpu::TextureView,
    /// What it holds, so that it is not drawn again until that changes.
    drawn: Option<(Weak<Scene>, Shot)>,
}

impl Gui {
    pub fn new(window: &Window, gpu: &Gpu, target: &wgpu::TextureView) -> Self {
        let context = egui::Context::default();
        crate::inspector::set_style(&context);
        context.add_font_provider(Arc::new(system_font));
        let (scale, max_side) = (window.scale_factor() as f32, gpu.max_side() as usize);
        let mut state = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            window,
            Some(scale),
            None,
            Some(max_side.min(2048)),
        );
        // Dithering would move colours off the values that were written.
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let renderer = gpu.watch.making("the interface's pipeline", || {
            egui_wgpu::Renderer::new(&gpu.device, target.texture().format(), options)
        });
        Self {
            context,
            clipboard: Clipboard::new(window, &mut state),
            state,
            renderer,
            device: gpu.device.clone(),
            jobs: Vec::new(),
            to_free: Vec::new(),
            views: None,
            focus_may_move: false,
        }
    }

    /// Returns whether to draw again. Unless `interactive`, egui hears only of the window itself,
    /// so that a pointer moving over the plain demo costs no frame.
    pub fn window_event(
        &mut self,
        window: &Window,
        event: &WindowEvent,
        interactive: bool,
    ) -> bool {
        let of_window = matches!(
            event,
            WindowEvent::ScaleFactorChanged { .. }
                | WindowEvent::Focused(_)
                | WindowEvent::ModifiersChanged(_)
        );
        let queued = self.state.egui_input().events.len();
        if !interactive && !of_window {
            // The glue sets no cursor and takes no click until it knows where the pointer is.
            if let WindowEvent::CursorMoved { .. } | WindowEvent::CursorLeft { .. } = event {
                let _ = self.state.on_window_event(window, event);
                self.state.egui_input_mut().events.truncate(queued);
            }
            return false;
        }
        self.focus_may_move |= match event {
            WindowEvent::MouseInput { .. } | WindowEvent::Touch(_) => true,
            WindowEvent::KeyboardInput { event, .. } => {
                matches!(
                    event.logical_key,
                    Key::Named(NamedKey::Enter | NamedKey::Tab | NamedKey::Escape)
                )
            }
            _ => false,
        };
        let repaint = self.state.on_window_event(window, event).repaint;
        self.clipboard.paste(&mut self.state.egui_input_mut().events, queued);
        repaint && interactive
    }

    pub fn focus_may_move(&self) -> bool {
        self.focus_may_move
    }

    /// Whether a field is being typed in, or a menu is open.
    pub fn takes_keys(&self) -> bool {
        self.context.egui_wants_keyboard_input() || self.context.any_popup_open()
    }

    /// Runs the interface, and returns how long it can wait for another frame.
    pub fn lay_out(
        &mut self,
        window: &Window,
        gpu: &Gpu,
        show: impl FnMut(&mut egui::Ui),
    ) -> Duration {
        self.focus_may_move = false;
        let mut output = self.context.run_ui(self.state.take_egui_input(window), show);
        self.clipboard.copy(&mut output.platform_output.commands);
        self.state.handle_platform_output(window, output.platform_output);
        // First, since an upload may panic, and so would the delta if it were dropped unemptied.
        self.to_free.drain(..).for_each(|id| self.renderer.free_texture(&id));
        self.to_free.extend(output.textures_delta.free.drain());
        // Uploaded now, not when painting: egui sends each change to its fonts only once.
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas
                .iter()
                .for_each(|delta| self.renderer.update_texture(&gpu.device, &gpu.queue, id, delta));
        }
        self.jobs = self.context.tessellate(output.shapes, output.pixels_per_point);
        output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |root| root.repaint_delay)
    }

    pub fn view_textures(&mut self) -> [egui::TextureId; 2] {
        let views = self.views.get_or_insert_with(|| {
            [(); 2].map(|()| {
                let target = view_target(&self.device, UVec2::ONE);
                let id = self.renderer.register_native_texture(&self.device, &target, FILTER);
                View { id, target, drawn: None }
            })
        });
        views.each_ref().map(|view| view.id)
    }

    /// The commands that draw each shot at its size in points, unless its view holds it already.
    pub fn draw_views(
        &mut self,
        renderer: &mut Renderer,
        scene: &Arc<Scene>,
        shots: [Option<(egui::Vec2, Shot)>; 2],
    ) -> Vec<wgpu::CommandBuffer> {
        let mut commands = Vec::new();
        for (view, shot) in self.views.iter_mut().flatten().zip(shots) {
            let Some((size, shot)) = shot else { continue };
            let pixels = (size * self.context.pixels_per_point()).round();
            let size = UVec2::new(pixels.x as u32, pixels.y as u32)
                .clamp(UVec2::ONE, UVec2::splat(renderer.gpu().max_side()));
            if size != render::size_of_view(&view.target) {
                (view.target, view.drawn) = (view_target(&self.device, size), None);
                self.renderer.update_egui_texture_from_wgpu_texture(
                    &self.device,
                    &view.target,
                    FILTER,
                    view.id,
                );
            }
            let before = view.drawn.replace((Arc::downgrade(scene), shot));
            if !before
                .is_some_and(|before| before.0.ptr_eq(&Arc::downgrade(scene)) && before.1 == shot)
            {
                commands.push(renderer.encode(scene, &shot, &view.target));
            }
        }
        commands
    }

    /// The commands that paint what was laid out: on `backdrop`, or over what `target` holds.
    pub fn paint(
        &mut self,
        gpu: &Gpu,
        target: &wgpu::TextureView,
        backdrop: Option<Color>,
    ) -> wgpu::CommandBuffer {
        // The target's size, not the window's: the two differ by a rounding, or during a resize.
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: render::size_of_view(target).to_array(),
            pixels_per_point: self.context.pixels_per_point(),
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        // It returns the commands of paint callbacks, and there are none.
        self.renderer.update_buffers(&gpu.device, &gpu.queue, &mut encoder, &self.jobs, &screen);
        let clear = |color| {
            wgpu::LoadOp::Clear(render::clear_color(Some(color), target.texture().format()))
        };
        let ops = wgpu::Operations {
            load: backdrop.map_or(wgpu::LoadOp::Load, clear),
            ..Default::default()
        };
        let color = wgpu::RenderPassColorAttachment {
            view: target,
            resolve_target: None,
            depth_slice: None,
            ops,
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("interface"),
            color_attachments: &[Some(color)],
            ..Default::default()
        });
        self.renderer.render(&mut pass.forget_lifetime(), &self.jobs, &screen);
        encoder.finish()
    }
}

fn view_target(device: &wgpu::Device, size: UVec2) -> wgpu::TextureView {
    render::texture(device, "view", size, PICTURE_FORMAT, 1, wgpu::TextureUsages::TEXTURE_BINDING)
}

/// An installed font for a character that egui's own lack, such as a Chinese one. The system's
/// fonts are not listed until then.
fn system_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    static INSTALLED: OnceLock<fontdb::Database> = OnceLock::new();
    let installed = INSTALLED.get_or_init(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_system_fonts();
        fonts
    });
    let character = request.cluster.chars().next()?;
    let mut upright = installed.faces().filter(|face| {
        face.style == fontdb::Style::Normal && face.weight <= fontdb::Weight::MEDIUM
    });
    upright.find_map(|face| {
        installed.with_face_data(face.id, |bytes, index| {
            skrifa::MetadataProvider::charmap(&skrifa::FontRef::from_index(bytes, index).ok()?)
                .map(character)?;
            let data = egui::FontData { index, ..egui::FontData::from_owned(bytes.to_vec()) };
            Some(FontInsert::new(&face.post_script_name, data, Vec::new()))
        })?
    })
}
