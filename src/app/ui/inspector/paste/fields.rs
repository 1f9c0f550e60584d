//! The paste box's fields, which have the names of `explain`'s options.

use anyhow::{Result, anyhow};
use egui::{ComboBox, Event, Id, ScrollArea, TextEdit, TextStyle, Ui};

use crate::explain::Question;
use crate::report::Api;
use crate::text::{NamedEnum, values};
use crate::ui::widgets::{self, Named, row};

/// In bytes. A longer text is kept whole, but not shown: laying it out would stall every frame.
const LONGEST_SHOWN: usize = 10_000;

/// However much is pasted, the verdict below stays in sight.
const TALLEST_BOX: f32 = 64.0;

#[derive(Clone, Default, PartialEq)]
pub struct Fields {
    matrix: String,
    view: String,
    is_pose: bool,
    api: Option<Api>,
    to: Option<Api>,
    size: String,
    eye: String,
    points: String,
}

impl Fields {
    /// `None` while nothing is pasted.
    pub fn question(&self) -> Result<Option<Question>> {
        let given = |text: &str| Some(text.to_owned()).filter(|text| !text.trim().is_empty());
        let named = |name| move |cause| anyhow!("{name}: {cause}");
        let (matrix, view) = (given(&self.matrix), given(&self.view));
        if matrix.is_none() && view.is_none() {
            return Ok(None);
        }
        let size = given(&self.size).map(|text| values::size(&text)).transpose();
        let eye = given(&self.eye).map(|text| values::vector(&text)).transpose();
        let points = self.points.split(';').filter_map(given).map(|text| values::vector(&text));
        Ok(Some(Question {
            matrix,
            view,
            is_pose: self.is_pose,
            api: self.api,
            size: size.map_err(named("size"))?.map(|size| size.as_dvec2()),
            eye: eye.map_err(named("eye"))?,
            points: points.collect::<Result<_, _>>().map_err(named("point"))?,
            to: self.to,
        }))
    }

    pub fn show(&mut self, ui: &mut Ui) {
        text_box(
            ui,
            "paste",
            &mut self.matrix,
            3,
            "A projection, a view, PV or K, in any form; or a whole camera file",
        );
        text_box(ui, "paste view", &mut self.view, 2, "And its view or pose, if you have one");
        widgets::grid(ui, "question", |ui| {
            row(ui, "that is a", |ui| {
                widgets::choice(ui, &mut self.is_pose, &[("view", false), ("pose", true)]);
            });
            row(ui, "convention", |ui| {
                api_menu(ui, "paste convention", &mut self.api, "as labelled");
                ui.weak("to");
                api_menu(ui, "paste to", &mut self.to, "no other");
            });
            row(ui, "size", |ui| line(ui, "paste size", &mut self.size, "the picture's: WxH"));
            row(ui, "eye", |ui| line(ui, "paste eye", &mut self.eye, "meant to be at: x,y,z"));
            row(ui, "point", |ui| {
                line(ui, "paste points", &mut self.points, "to show: x,y,z; x,y,z")
            });
        });
    }
}

fn api_menu(ui: &mut Ui, name: &str, api: &mut Option<Api>, none: &'static str) {
    let menu = ComboBox::from_id_salt(name).width(0.0).selected_text(api.map_or(none, Api::name));
    let shown = menu.show_ui(ui, |ui| {
        ui.selectable_value(api, None, none);
        for (word, choice) in Api::variants() {
            ui.selectable_value(api, Some(choice), word).named(&format!("{name} {word}"));
        }
    });
    shown.response.named(name);
}

fn styled<'a>(edit: TextEdit<'a>, hint: &str) -> TextEdit<'a> {
    edit.font(TextStyle::Monospace).hint_text(hint).desired_width(f32::INFINITY)
}

fn line(ui: &mut Ui, name: &str, text: &mut String, hint: &str) {
    ui.add(styled(TextEdit::singleline(text).char_limit(LONGEST_SHOWN), hint)).named(name);
}

fn text_box(ui: &mut Ui, name: &str, text: &mut String, rows: usize, hint: &str) {
    let id = Id::unique(name);
    if ui.memory(|memory| memory.has_focus(id)) {
        take_long_paste(ui, text);
    }
    if text.len() > LONGEST_SHOWN {
        ui.horizontal(|ui| {
            ui.label(format!("{} KiB of pasted text", text.len() / 1024));
            if ui.button("Clear").named(&format!("clear {name}")).clicked() {
                text.clear();
            }
        });
        return;
    }
    let area =
        ScrollArea::vertical().id_salt(name).max_height(TALLEST_BOX).min_scrolled_height(0.0);
    area.show(ui, |ui| {
        ui.add(styled(TextEdit::multiline(text).id(id).desired_rows(rows), hint)).named(name)
    });
}

/// A whole file takes the place of what the box held.
fn take_long_paste(ui: &Ui, text: &mut String) {
    ui.input_mut(|input| {
        input.events.retain_mut(|event| match event {
            Event::Paste(pasted) if pasted.len() > LONGEST_SHOWN => {
                *text = std::mem::take(pasted);
                false
            }
            _ => true,
        });
    });
}
