//! The glue between egui, the window and the GPU.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use egui::epaint::text::{FallbackRequest, FontInsert};
use glam::{DVec2, UVec2};
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::Window;

use super::display::Display;
use crate::render::{self, Gpu, PICTURE_FORMAT, Shot, Stage};
use crate::scene::Scene;

pub struct Gui {
    context: egui::Context,
    state: egui_winit::State,
    renderer: egui_wgpu::Renderer,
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
    stage: Stage,
}

impl Gui {
    pub fn new(window: &Window, display: &Display) -> Self {
        let context = egui::Context::default();
        crate::inspector::set_style(&context);
        context.add_font_provider(Arc::new(system_font));
        let (scale, max_side) = (window.scale_factor() as f32, display.gpu.max_side() as usize);
        let state = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            window,
            Some(scale),
            None,
            Some(max_side.min(2048)),
        );
        let options = egui_wgpu::RendererOptions {
            // It paints in the scene's own pass, which is quicker than a second one.
            msaa_samples: display.renderer.samples,
            depth_stencil_format: Some(render::DEPTH_FORMAT),
            // Dithering would move colours off the values that were written.
            dithering: false,
            ..Default::default()
        };
        let renderer = egui_wgpu::Renderer::new(&display.gpu.device, display.format(), options);
        Self {
            context,
            state,
            renderer,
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
        if !interactive && !of_window {
            // The glue sets no cursor and takes no click until it knows where the pointer is.
            if let WindowEvent::CursorMoved { .. } | WindowEvent::CursorLeft { .. } = event {
                let queued = self.state.egui_input().events.len();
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
        self.state.on_window_event(window, event).repaint && interactive
    }

    pub fn focus_may_move(&self) -> bool {
        self.focus_may_move
    }

    /// Whether a field is being typed in, or a menu is open.
    pub fn takes_keys(&self) -> bool {
        self.context.egui_wants_keyboard_input() || self.context.any_popup_open()
    }

    /// Whether a menu or the help lies over this position.
    pub fn covers(&self, position: DVec2) -> bool {
        let layer = self.context.layer_id_at(egui::pos2(position.x as f32, position.y as f32));
        layer.is_some_and(|layer| layer.order != egui::Order::Background)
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
        self.state.handle_platform_output(window, output.platform_output);
        // Uploaded now, not when painting: egui sends each change to its fonts only once.
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas
                .iter()
                .for_each(|delta| self.renderer.update_texture(&gpu.device, &gpu.queue, id, delta));
        }
        self.to_free.drain(..).for_each(|id| self.renderer.free_texture(&id));
        self.to_free.extend(output.textures_delta.free.drain());
        self.jobs = self.context.tessellate(output.shapes, output.pixels_per_point);
        output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |root| root.repaint_delay)
    }

    pub fn view_textures(&mut self, display: &Display) -> [egui::TextureId; 2] {
        let views = self.views.get_or_insert_with(|| {
            [(); 2].map(|()| {
                let target = view_target(&display.gpu, UVec2::ONE);
                let id = self.renderer.register_native_texture(
                    &display.gpu.device,
                    &target,
                    wgpu::FilterMode::Linear,
                );
                View { id, target, stage: display.renderer.stage(&display.gpu) }
            })
        });
        views.each_ref().map(|view| view.id)
    }

    /// Draws each shot at its size in points.
    pub fn draw_views(
        &mut self,
        display: &mut Display,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Arc<Scene>,
        shots: [(egui::Vec2, Shot); 2],
    ) {
        let gpu = &display.gpu;
        for (view, (size, shot)) in self.views.iter_mut().flatten().zip(shots) {
            let pixels = (size * self.context.pixels_per_point()).round();
            let size = UVec2::new(pixels.x as u32, pixels.y as u32)
                .clamp(UVec2::ONE, UVec2::splat(gpu.max_side()));
            if size != render::size_of_view(&view.target) {
                view.target = view_target(gpu, size);
                self.renderer.update_egui_texture_from_wgpu_texture(
                    &gpu.device,
                    &view.target,
                    wgpu::FilterMode::Linear,
                    view.id,
                );
            }
            display.renderer.draw(gpu, encoder, &mut view.stage, &view.target, scene, &shot);
        }
    }

    /// Paints what was laid out, in the pass that `begin` starts on `target`.
    pub fn paint(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        begin: impl FnOnce(&mut wgpu::CommandEncoder) -> wgpu::RenderPass<'_>,
    ) {
        // The target's size, not the window's: the two differ by a rounding, or during a resize.
        let size_in_pixels = render::size_of_view(target).to_array();
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels,
            pixels_per_point: self.context.pixels_per_point(),
        };
        // It returns the commands of paint callbacks, and there are none.
        self.renderer.update_buffers(&gpu.device, &gpu.queue, encoder, &self.jobs, &screen);
        self.renderer.render(&mut begin(encoder).forget_lifetime(), &self.jobs, &screen);
    }
}

fn view_target(gpu: &Gpu, size: UVec2) -> wgpu::TextureView {
    render::texture(
        &gpu.device,
        "view",
        size,
        PICTURE_FORMAT,
        1,
        wgpu::TextureUsages::TEXTURE_BINDING,
    )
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
