//! Shows an [`Article`], which is the parsed Markdown text of a step or a task.
//!
//! Besides paragraphs, lists, quotations and code, an article can contain derivations and folds. A
//! *derivation* is a series of formulas, one on each line. A *fold* is a collapsible section, like
//! HTML's `<details>`. Derivations and code are drawn on a *card*, which is a rectangle with a
//! shaded background.

use std::collections::{HashMap, HashSet};

use egui::{
    Align2, CursorIcon, Id, Rect, ScrollArea, Sense, Shape, Stroke, Ui, UiBuilder, Vec2, vec2,
};

use super::context::FrameContext;
use super::text_fit::TextFit;
use crate::lesson::article::{Article, Element};
use crate::lesson::prose::{Line, Prose};
use crate::ui::style;
use crate::ui::typeset::{self, Block};
use crate::ui::widgets::Landmark;

/// The vertical gap between two elements, as a multiple of the font size.
const GAP: f32 = 0.95;
/// The vertical gap between two items of a list, as a multiple of the font size.
const ITEM_GAP: f32 = 0.55;
/// The indentation of lists, quotes and folds, as a multiple of the font size.
const INDENT: f32 = 1.3;
/// The space between a derivation and the edge of its card.
const CARD_PADDING: Vec2 = vec2(14.0, 11.0);

/// Identifies a paragraph or another element of the open step, by its address in memory. The step
/// does not change while it is open, so the address is unique and stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct PartId(usize);

impl PartId {
    fn of<T: ?Sized>(part: &T) -> Self {
        Self(std::ptr::from_ref(part).cast::<()>().addr())
    }
}

/// The layout state of the articles of one step.
#[derive(Default)]
pub struct ArticleView {
    /// The height that each paragraph, derivation or block of code had when it was last typeset.
    /// Text that is scrolled out of view is not typeset again, so a long step is as fast to draw as
    /// a short one.
    heights: HashMap<PartId, f32>,
    fits: HashMap<PartId, TextFit>,
    open_folds: HashSet<PartId>,
}

impl ArticleView {
    /// Forgets all sizes. Call this when the size of the window changes.
    pub fn reset_layout(&mut self) {
        self.heights.clear();
        self.fits.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, article: &Article, context: FrameContext<'_>) {
        for (index, element) in article.elements.iter().enumerate() {
            if index > 0 {
                add_gap(ui, context);
            }
            self.show_element(ui, element, context);
        }
    }

    pub fn show_paragraph(&mut self, ui: &mut Ui, prose: &Prose, context: FrameContext<'_>) {
        self.show_if_visible(ui, PartId::of(prose), |_, ui| {
            let block = typeset::paragraph(&context.typesetter, prose, ui.available_width());
            context.links.add_block(ui, block);
        });
    }

    pub fn show_derivation(&mut self, ui: &mut Ui, lines: &[Line], context: FrameContext<'_>) {
        self.show_card(ui, PartId::of(lines), context, |text_scale, width| {
            typeset::derivation(&context.typesetter.scaled(text_scale), lines, Some(width))
        });
    }

    fn show_element(&mut self, ui: &mut Ui, element: &Element, context: FrameContext<'_>) {
        match element {
            Element::Paragraph(prose) => self.show_paragraph(ui, prose, context),
            Element::Heading(prose) => {
                ui.add_space(0.3 * context.typesetter.size);
                self.show_paragraph(ui, prose, context.with_text_scale(1.15));
            }
            Element::Derivation(lines) => self.show_derivation(ui, lines, context),
            Element::Code(code) => {
                self.show_card(ui, PartId::of(code), context, |text_scale, _| {
                    typeset::code(&context.typesetter.scaled(text_scale), code)
                });
            }
            Element::List { first_number, items } => {
                self.show_list(ui, *first_number, items, context)
            }
            Element::Quote(contents) => self.show_beside_line(ui, contents, context),
            Element::Fold { summary, contents } => self.show_fold(ui, summary, contents, context),
            Element::Rule => {
                let (rect, _) =
                    ui.allocate_exact_size(vec2(ui.available_width(), 1.0), Sense::hover());
                ui.painter().hline(rect.x_range(), rect.center().y, (1.0, style::GRID));
            }
        }
    }

    fn show_list(
        &mut self,
        ui: &mut Ui,
        first_number: Option<u64>,
        items: &[Article],
        context: FrameContext<'_>,
    ) {
        let typesetter = context.typesetter.colored(style::NOTE);
        let marker = |index: usize| match first_number {
            Some(first) => typesetter.text(&format!("{}.", first + index as u64)),
            None => typesetter.text("•"),
        };
        let widest_marker = marker(items.len().saturating_sub(1)).width + 0.4 * typesetter.size;
        let indent = widest_marker.max(INDENT * typesetter.size);
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                ui.add_space(ITEM_GAP * typesetter.size);
            }
            marker(index).paint(ui.painter(), ui.cursor().min);
            indented(ui, indent, |ui| {
                ui.set_min_height(typesetter.size);
                self.show(ui, item, context);
            });
        }
    }

    /// Shows indented text with a vertical line on its left.
    fn show_beside_line(&mut self, ui: &mut Ui, contents: &Article, context: FrameContext<'_>) {
        let size = context.typesetter.size;
        let rect = indented(ui, INDENT * size, |ui| self.show(ui, contents, context));
        let x = rect.left() - (INDENT - 0.3) * size;
        ui.painter().vline(x, rect.y_range(), (2.0 * context.scale, style::GRID));
    }

    fn show_fold(
        &mut self,
        ui: &mut Ui,
        summary: &Prose,
        contents: &Article,
        context: FrameContext<'_>,
    ) {
        let id = PartId::of(contents);
        let typesetter = context.typesetter.colored(style::LINK);
        let indent = INDENT * typesetter.size;
        let title = typeset::paragraph(&typesetter, summary, ui.available_width() - indent);
        let size = vec2(ui.available_width(), title.size().y.max(typesetter.size));
        let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
        let response = ui.interact(rect.expand(4.0), Id::unique(("fold", id)), Sense::click());
        let response = response.on_hover_cursor(CursorIcon::PointingHand).landmark("fold");
        if response.clicked() && !self.open_folds.remove(&id) {
            self.open_folds.insert(id);
        }
        if response.has_focus() {
            ui.painter().hline(rect.x_range(), rect.bottom() + 2.0, (1.0, style::LINK));
        }

        let is_open = self.open_folds.contains(&id);
        let icon = Align2::LEFT_TOP.anchor_size(rect.min, vec2(0.7, 1.0) * typesetter.size);
        ui.painter().add(disclosure_triangle(icon, is_open));
        context.links.paint_label(ui, title, rect.min + vec2(indent, 0.0));
        if is_open {
            add_gap(ui, context);
            self.show_beside_line(ui, contents, context);
        }
    }

    /// Shows a block on a shaded background. `lay_out` receives a scale factor for the font, and
    /// the available width.
    ///
    /// A block that is too wide is shrunk. If that is not enough, it scrolls sideways.
    fn show_card(
        &mut self,
        ui: &mut Ui,
        id: PartId,
        context: FrameContext<'_>,
        lay_out: impl Fn(f32, f32) -> Block,
    ) {
        self.show_if_visible(ui, id, |view, ui| {
            let padding = CARD_PADDING * context.scale;
            let width = ui.available_width() - 2.0 * padding.x;
            let fit = view.fits.entry(id).or_default();
            let block =
                fit.fit(vec2(width, f32::INFINITY), |scale| lay_out(scale, width), Block::size);
            let size = vec2(width.max(fit.size.x), fit.size.y) + 2.0 * padding;
            let paint = |ui: &mut Ui| {
                let (card, _) = ui.allocate_exact_size(size, Sense::hover());
                ui.painter().rect_filled(card, 7.0 * context.scale, style::CARD);
                block.paint(ui.painter(), card.min + padding);
            };
            if size.x > ui.available_width() + 1.0 {
                ScrollArea::horizontal().id_salt(id).show(ui, paint);
            } else {
                paint(ui);
            }
        });
    }

    /// Calls `show`, unless the element's cached height shows that it is outside the visible area.
    fn show_if_visible(&mut self, ui: &mut Ui, id: PartId, show: impl FnOnce(&mut Self, &mut Ui)) {
        let top_left = ui.cursor().min;
        if let Some(&height) = self.heights.get(&id) {
            let size = vec2(ui.available_width(), height);
            if !ui.is_rect_visible(Rect::from_min_size(top_left, size)) {
                ui.allocate_space(size);
                return;
            }
        }
        show(self, ui);
        self.heights.insert(id, ui.cursor().top() - top_left.y);
    }
}

/// Adds the vertical gap that separates two paragraphs.
pub fn add_gap(ui: &mut Ui, context: FrameContext<'_>) {
    ui.add_space(GAP * context.typesetter.size);
}

/// Shows `contents` with a margin on the left, and returns the rectangle that they take.
fn indented(ui: &mut Ui, indent: f32, contents: impl FnOnce(&mut Ui)) -> Rect {
    let mut area = ui.available_rect_before_wrap();
    // The indentation is limited, so that deeply nested text still has space for several words on a
    // line.
    area.min.x += indent.min(area.width() / 8.0);
    ui.scope_builder(UiBuilder::new().max_rect(area), contents).response.rect
}

/// Returns a triangle that points right for a collapsed section, and down for an expanded one.
fn disclosure_triangle(rect: Rect, is_open: bool) -> Shape {
    let radius = 0.5 * rect.width();
    let forward = if is_open { Vec2::DOWN } else { Vec2::RIGHT } * radius;
    let back = rect.center() - 0.6 * forward;
    let points =
        vec![rect.center() + forward, back - 0.9 * forward.rot90(), back + 0.9 * forward.rot90()];
    Shape::convex_polygon(points, style::LINK, Stroke::NONE)
}
