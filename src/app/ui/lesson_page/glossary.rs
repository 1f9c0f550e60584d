//! The glossary page, which lists every term with its definition.

use std::collections::HashMap;

use egui::{Key, Rect, ScrollArea, Sense, TextEdit, Ui, vec2};

use super::column::use_solid_scroll_bar;
use super::links::{LinkInput, name_block};
use crate::lesson::{Glossary, Term};
use crate::ui::style;
use crate::ui::typeset::{self, Typesetter};
use crate::ui::widgets::{Landmark, add_block, within};

/// The list is at most this wide, because longer lines are hard to read.
const MAX_WIDTH: f32 = 900.0;
/// The fraction of the list's width that is used for the names of the terms.
const NAME_FRACTION: f32 = 0.27;
const ROW_GAP: f32 = 18.0;

#[derive(Default)]
pub struct GlossaryPage {
    search: String,
    /// The height of each row when it was last typeset, by the name of its term. A row that is out
    /// of view only reserves this height, and is not typeset again.
    row_heights: HashMap<String, f32>,
}

impl GlossaryPage {
    /// Shows the page, and returns whether `Esc` was pressed in its search field.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        area: Rect,
        glossary: &Glossary,
        typesetter: &Typesetter<'_>,
        links: &LinkInput,
        scale: f32,
    ) -> bool {
        let mut has_pressed_escape = false;
        let margin = (area.width() - MAX_WIDTH * scale).max(0.0) / 2.0;
        within(ui, area.shrink2(vec2(margin, 0.0)), |ui| {
            let field = TextEdit::singleline(&mut self.search)
                .hint_text("Find a term")
                .margin(vec2(8.0, 5.0) * scale)
                .desired_width(260.0 * scale);
            let field = ui.add(field).landmark("Find a term");
            has_pressed_escape =
                field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape));
            // Keep the keyboard focus in the search field. Otherwise, typed letters would trigger
            // shortcuts, such as R for Reset.
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            ui.add_space(ROW_GAP * scale / 2.0);

            let terms = matching_terms(glossary, &self.search);
            if terms.is_empty() {
                add_block(ui, typesetter.colored(style::NOTE).text("No term matches."));
            }
            use_solid_scroll_bar(ui, scale);
            ui.spacing_mut().item_spacing.y = ROW_GAP * scale;
            ScrollArea::vertical().id_salt("glossary").auto_shrink(false).show(ui, |ui| {
                for term in terms {
                    self.show_row(ui, term, typesetter, links);
                }
            });
        });
        has_pressed_escape
    }

    fn show_row(
        &mut self,
        ui: &mut Ui,
        term: &Term,
        typesetter: &Typesetter<'_>,
        links: &LinkInput,
    ) {
        let width = ui.available_width() - typesetter.size;
        if let Some(&height) = self.row_heights.get(&term.name)
            && !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, vec2(width, height)))
        {
            ui.allocate_space(vec2(width, height));
            return;
        }
        let name_width = NAME_FRACTION * width;
        let mut row = name_block(typesetter, term, name_width - typesetter.size);
        let definition = typeset::paragraph(typesetter, &term.definition, width - name_width);
        row.put(definition, vec2(name_width, 0.0));
        self.row_heights.insert(term.name.clone(), row.size().y);
        let (rect, _) = ui.allocate_exact_size(row.size(), Sense::hover());
        links.paint_block(ui, row, rect);
    }
}

/// Returns the terms that match `search`, ignoring letter case.
///
/// A term comes first if its name contains `search`, or if `search` is one of its other names. The
/// terms whose definition contains `search` follow.
fn matching_terms<'a>(glossary: &'a Glossary, search: &str) -> Vec<&'a Term> {
    let search = search.trim().to_lowercase();
    let synonym = glossary.find(&search);
    let (mut by_name, mut others): (Vec<&Term>, Vec<&Term>) =
        glossary.terms().into_iter().partition(|term| {
            term.name.to_lowercase().contains(&search)
                || synonym.is_some_and(|found| found.name == term.name)
        });
    others.retain(|term| term.definition.plain.to_lowercase().contains(&search));
    by_name.append(&mut others);
    by_name
}
