//! Detects when a link in the lesson's text is hovered or clicked, and shows a popup for it.
//!
//! A link leads to a glossary term, a web address or another step. The popup shows the term's
//! definition or the web address.

use std::cell::RefCell;

use egui::{
    CursorIcon, Id, LayerId, Order, Pos2, Rect, Response, Sense, StrokeKind, Ui, pos2, vec2,
};

use crate::lesson::prose::{Link, Prose, Style};
use crate::lesson::{Glossary, Term};
use crate::text::shortened;
use crate::ui::style;
use crate::ui::typeset::{self, Block, LinkArea, Typesetter};
use crate::ui::widgets::Landmark;

const POPUP_WIDTH: f32 = 400.0;
const POPUP_PADDING: f32 = 14.0;
/// The popup for a web link shows at most this many characters of the address.
const MAX_ADDRESS_LENGTH: usize = 200;

/// Records which link is hovered or clicked during one frame.
#[derive(Default)]
pub struct LinkInput {
    hovered: RefCell<Option<LinkArea>>,
    clicked: RefCell<Option<LinkArea>>,
}

impl LinkInput {
    /// Adds typeset text to the layout, and makes its links respond to the pointer.
    pub fn add_block(&self, ui: &mut Ui, block: Block) {
        let (rect, _) = ui.allocate_exact_size(block.size(), Sense::hover());
        self.paint_block(ui, block, rect);
    }

    /// Paints typeset text at the top left of `rect`, and makes its links respond to the pointer.
    pub fn paint_block(&self, ui: &Ui, block: Block, rect: Rect) {
        let origin = rect.min.to_vec2() + vec2(0.0, block.ascent);
        for area in &block.links {
            let area_on_screen = area.rect.translate(origin);
            if ui.is_rect_visible(area_on_screen) {
                // The position identifies a link, because the same link can occur several times.
                let id = Id::unique((
                    "link",
                    [area_on_screen.min.x, area_on_screen.min.y].map(f32::to_bits),
                ));
                self.watch(ui.interact(area_on_screen, id, Sense::CLICK), &area.link);
            }
        }
        block.paint(ui.painter(), rect.min);
    }

    /// Paints the label of a button. Its glossary terms show their definitions on hover, but a
    /// click goes to the button.
    pub fn paint_label(&self, ui: &Ui, block: Block, top_left: Pos2) {
        let origin = top_left.to_vec2() + vec2(0.0, block.ascent);
        for area in &block.links {
            let rect = area.rect.translate(origin);
            if ui.rect_contains_pointer(rect) {
                *self.hovered.borrow_mut() = Some(LinkArea { rect, link: area.link.clone() });
            }
        }
        block.paint(ui.painter(), top_left);
    }

    /// Records whether the widget of `response` is hovered or clicked, as if it were the given
    /// link.
    pub fn watch(&self, response: Response, link: &Link) {
        let area = || Some(LinkArea { rect: response.rect, link: link.clone() });
        if response.hovered() {
            *self.hovered.borrow_mut() = area();
        }
        if response.clicked() {
            *self.clicked.borrow_mut() = area();
        }
        match link {
            Link::Term(name) => {
                response.on_hover_cursor(CursorIcon::Help).landmark(&format!("term {name}"))
            }
            _ => response.on_hover_cursor(CursorIcon::PointingHand).landmark("link"),
        };
    }
}

/// The popup that shows a glossary definition or a web address. It appears while the pointer is
/// over a link. A click on a glossary term keeps the popup open, because there is no hovering on a
/// touch screen.
#[derive(Default)]
pub struct LinkPopup {
    pinned: Option<LinkArea>,
    /// The glossary term whose definition was shown in the previous frame.
    shown_term: Option<String>,
}

impl LinkPopup {
    /// Shows the popup. Returns the link that was clicked, unless it is a glossary term.
    pub fn show(
        &mut self,
        ui: &Ui,
        input: LinkInput,
        glossary: &Glossary,
        typesetter: &Typesetter<'_>,
        scale: f32,
    ) -> Option<Link> {
        // A click closes a popup that was kept open. Scrolling closes it too, because the link then
        // moves away from the popup.
        if ui.input(|input| input.pointer.any_pressed() || input.is_scrolling()) {
            self.pinned = None;
        }
        let mut followed = None;
        match input.clicked.into_inner() {
            Some(area @ LinkArea { link: Link::Term(_), .. }) => self.pinned = Some(area),
            Some(area) => followed = Some(area.link),
            None => {}
        }

        self.shown_term = None;
        let Some(area) = input.hovered.into_inner().or_else(|| self.pinned.clone()) else {
            return followed;
        };
        let window = ui.ctx().content_rect();
        let width = (POPUP_WIDTH * scale).min(window.width() - 4.0 * POPUP_PADDING * scale);
        let typesetter = typesetter.scaled(0.9);
        let contents = match &area.link {
            Link::Term(name) => {
                let term = glossary.find(name)?;
                self.shown_term = Some(term.name.clone());
                definition_block(&typesetter, term, width)
            }
            Link::Web(address) => {
                let text = format!("Opens {}", shortened(address, MAX_ADDRESS_LENGTH));
                typeset::paragraph(&typesetter, &Prose::literal(&text), width)
            }
            Link::Step { .. } | Link::File { .. } => return followed,
        };
        paint_popup(ui, contents, area.rect, scale);
        followed
    }

    /// Closes a popup that a click has kept open, and returns whether there was one.
    pub fn close(&mut self) -> bool {
        self.pinned.take().is_some()
    }

    pub fn shown_term(&self) -> Option<&str> {
        self.shown_term.as_deref()
    }
}

/// Lays out the name of a term in bold.
pub fn name_block(typesetter: &Typesetter<'_>, term: &Term, width: f32) -> Block {
    let mut name = Prose::default();
    name.push_text(&term.name, Style { strong: true, ..Style::default() });
    typeset::paragraph(typesetter, &name, width)
}

fn definition_block(typesetter: &Typesetter<'_>, term: &Term, width: f32) -> Block {
    let mut block = name_block(typesetter, term, width);
    let definition = typeset::paragraph(typesetter, &term.definition, width);
    let baseline = block.descent + 0.5 * typesetter.size + definition.ascent;
    block.put(definition, vec2(0.0, baseline));
    block
}

/// Paints `contents` on a card below `anchor`, or above it if there is no space below.
fn paint_popup(ui: &Ui, contents: Block, anchor: Rect, scale: f32) {
    let padding = vec2(POPUP_PADDING, POPUP_PADDING) * scale;
    let gap = 8.0 * scale;
    let size = contents.size() + 2.0 * padding;
    let window = ui.ctx().content_rect().shrink(gap);
    let fits_below = anchor.bottom() + gap + size.y <= window.bottom();
    let top = if fits_below { anchor.bottom() + gap } else { anchor.top() - gap - size.y };
    let left = (anchor.left() - padding.x).min(window.right() - size.x);
    let card = Rect::from_min_size(pos2(left, top).max(window.min), size);

    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("definition")));
    painter.rect(card, 7.0 * scale, style::POPUP, (1.0, style::GRID_AXIS), StrokeKind::Inside);
    contents.paint(&painter, card.min + padding);
}
