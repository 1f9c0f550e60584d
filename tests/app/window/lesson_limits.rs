//! Lesson files with extreme values, in the real window.

use super::harness::Window;
use super::screen::wait_for;
use crate::support::*;

/// Opens a lesson that has one step with these keys.
fn open_step(keys: &str) -> Window {
    let folder = Folder::with("l.toml", format!("[[step]]\nprose = 'Hello.'\n{keys}"));
    Window::open_in(folder, "l.toml --step 1", &[])
}

#[test]
#[ignore = "needs a display"]
fn a_huge_dashed_arc_opens_with_a_notice() {
    let mark = "{ angle = '(1, 0), (0, 0), (0, 1)', dashed = true, aside = 1e7 }";
    let mut window = open_step(&format!("view = 'front'\ndraw = [{mark}]"));
    window.until(|frame| frame["inspector"]["observer"].is_array());
    mentions(&window.log().0, &["step.draw.aside", "exceeds the limit"]);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_slider_with_a_tiny_range_stays_finite_and_the_window_becomes_idle() {
    let mut window = open_step("symbols.k = 0\nsliders.k = [0, 5e-324]");
    window.click("k");
    window.xdotool("key Right");
    assert_eq!(window.caught_up()["inspector"]["page"]["sliders"]["k"], 5e-324);
    window.stops_drawing();
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn copied_code_keeps_its_tabs() {
    let mut window = open_step(r#"code = "if a {\n\tb();\n}""#);
    window.click("Copy");
    let copied = wait_for(|| {
        let output = window.screen.command("xclip", "-o -selection clipboard").output().unwrap();
        output.status.success().then_some(output.stdout)
    });
    assert_eq!(copied, b"if a {\n\tb();\n}");
    window.close();
}
