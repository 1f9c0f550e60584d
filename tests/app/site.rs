//! `orbitlens site` and `render --figure`. `tests/browser` opens the resulting pages.

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::*;

const LESSON: &str = r#"version = 2
title = "Flags"
[symbols]
k = { is = 2, color = "teal" }
[[step]]
title = "One"
prose = "Half of $k$ is ${k / 2}$. See [depth](lesson:depth#2) and [[frustum]]."
sliders = { k = [1, 4] }
picture = "none"
view = "front"
caption = "A line"
draw = [{ span = "(0, 0), (k, 1)", color = "teal", label = "$k$" }]
"#;

const DARK_BACKGROUND: Color = [27, 30, 36];
const LIGHT_BACKGROUND: Color = [255, 255, 255];

/// Returns the contents of every file below `folder`, by its relative path.
fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let nested = files_in(&entry.path());
            files.extend(nested.into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            files.insert(name, std::fs::read(entry.path()).unwrap());
        }
    }
    files
}

/// Returns the colour that a site's style sheet gives `name`, in the light or the dark theme.
fn css_color(css: &str, name: &str, is_dark: bool) -> Color {
    let declaration = css.split(&format!("--{name}: #")).nth(1 + usize::from(is_dark)).unwrap();
    [0, 2, 4].map(|start| u8::from_str_radix(&declaration[start..start + 2], 16).unwrap())
}

#[test]
#[ignore = "needs a GPU"]
fn a_site_without_a_runtime_has_every_page_and_the_colours_of_its_figures() {
    let folder = Folder::with("flags.toml", LESSON);
    succeeds(&mut folder.command("site out/site flags.toml --language de"));
    let files = files_in(&folder.path("out/site"));
    let pages: Vec<&String> = files.keys().filter(|name| name.ends_with(".html")).collect();
    assert_eq!(pages, ["course.html", "flags.html", "glossary.html", "index.html"]);

    let page = folder.read("out/site/flags.html");
    mentions(&page, &[r#"lang="de""#, r#"id="step-1""#, r#"<input type="range""#, "<mn>1</mn>"]);
    mentions(&page, &[r#"alt="A diagram for “One”. A line. It shows: k.""#, "See depth and <a"]);
    assert!(!page.contains("live.js"));

    let css = folder.read("out/site/site/site.css");
    for (theme, is_dark) in [("light", false), ("dark", true)] {
        let still =
            Picture::open(&folder.path(&format!("out/site/figures/flags/1-wide-{theme}.png")));
        assert_eq!(still.at(0, 0), css_color(&css, "background", is_dark));
        let teal = css_color(&css, "teal", is_dark);
        assert!(still.pixels.iter().filter(|pixel| **pixel == teal).count() > 1000, "{theme}");
    }
}

#[test]
#[ignore = "needs a GPU"]
fn writing_a_site_again_replaces_only_its_own_files() {
    let folder = Folder::with("flags.toml", LESSON);
    folder.write("other.toml", LESSON);
    succeeds(&mut folder.command("site out flags.toml"));
    folder.write("out/CNAME", "example.org");
    folder.write("out/figures/mine.png", "mine");
    folder.write("out/other.html", "mine");

    let before = files_in(&folder.path("out"));
    folder.refuses("site out other.toml", &["other.html was not written by orbitlens"]);
    folder.write("flags.toml", LESSON.replace("sliders", "sliderz"));
    folder.refuses("site out flags.toml", &["flags.toml", "line 8", "sliders"]);
    assert!(files_in(&folder.path("out")) == before);

    std::fs::remove_file(folder.path("out/other.html")).unwrap();
    mentions(&succeeds(&mut folder.command("site out other.toml")), &["Removed", "flags.html"]);
    let after = files_in(&folder.path("out"));
    assert!(!after.keys().any(|name| name.contains("flags")), "{:?}", after.keys());
    assert!(!folder.path("out/figures/flags").exists());
    assert_eq!(after["CNAME"], b"example.org");
    assert_eq!(after["figures/mine.png"], b"mine");
}

#[test]
#[ignore = "needs a GPU"]
fn a_stored_list_of_files_is_recognised_and_cannot_reach_outside_the_site() {
    let folder = Folder::with("flags.toml", LESSON);
    let list = std::fs::read_to_string(format!("{ROOT}/tests/fixtures/site-v1/files.txt")).unwrap();
    for name in list.lines().skip(1) {
        folder.write(&format!("out/{name}"), "old");
    }
    let absolute = folder.path("kept.txt");
    folder.write("out/.orbitlens-site", format!("{list}../kept.txt\n{}\n", absolute.display()));
    folder.write("kept.txt", "kept");
    succeeds(&mut folder.command("site out flags.toml"));
    assert!(!files_in(&folder.path("out")).values().any(|bytes| bytes == b"old"));
    assert_eq!(folder.read("kept.txt"), "kept");
}

#[test]
#[ignore = "needs a GPU"]
fn lessons_link_to_each_other_and_a_missing_one_is_reported() {
    let folder = Folder::with("my flags.toml", LESSON);
    let prose = "[a](<my flags.toml#9>) [b](gone.toml) [[Öl]]";
    folder.write(
        "b.toml",
        format!("version = 2\nglossary = {{ 'Öl' = 'Oil.' }}\n[[step]]\nprose = '{prose}'"),
    );
    let output = folder.command("site out b.toml").arg("my flags.toml").output().unwrap();
    mentions(
        &String::from_utf8_lossy(&output.stderr),
        &["a link to gone.toml is shown as plain text"],
    );
    mentions(&folder.read("out/b.html"), &[r#"<a href="my%20flags.html#step-1">a</a> b <a"#]);
    mentions(&folder.read("out/course.html"), &[r##"<a href="#my_flags-step-1">a</a>"##]);
    let glossary = folder.read("out/glossary.html");
    assert!(glossary.find("<dt>Öl").unwrap() < glossary.find("<dt>pan").unwrap());
}

#[test]
fn a_site_is_refused_before_anything_is_written() {
    let folder = Folder::with("flags.toml", LESSON);
    for name in ["Index.toml", "more/FLAGS.toml", ".hidden.toml"] {
        folder.write(name, LESSON);
    }
    folder.write("scene.toml", "title = 'No steps'");
    folder.write("old/orbitlens.js", "class Playground {}");
    folder.write("old/orbitlens_bg.wasm", "\0asm");
    let before = files_in(&folder.path(""));
    for (arguments, words) in [
        ("more flags.toml", "more is not empty"),
        ("flags.toml out", "name the site's folder first"),
        ("old/orbitlens.js", "is a file, not a folder"),
        ("out flags", "did you mean flags.toml?"),
        ("out missing.toml", "cannot read missing.toml"),
        ("out more", "more is not a plain file"),
        ("out scene.toml", "has no steps"),
        ("out Index.toml", "already has a page `Index.html`"),
        ("out .hidden.toml", "rename the file"),
        ("out flags.toml more/FLAGS.toml", "another lesson also has the page"),
        ("out flags.toml --runtime more", "the runtime has no"),
        ("out flags.toml --runtime old", "another version of orbitlens"),
    ] {
        folder.refuses(&format!("site {arguments}"), &[words]);
    }
    assert!(files_in(&folder.path("")) == before && !folder.path("out").exists());
}

#[test]
fn a_site_that_cannot_be_drawn_leaves_no_folder() {
    let folder = Folder::with("flags.toml", LESSON);
    let mut command = folder.command("site new/out flags.toml");
    refuses(command.env("WGPU_BACKEND", "none"), &["graphics adapter"]);
    assert!(!folder.path("new").exists());
}

#[test]
#[ignore = "needs a GPU"]
fn an_exported_figure_has_its_theme_and_the_same_layout_at_any_resolution() {
    let folder = Folder::with("flags.toml", LESSON);
    let dark = folder.render("flags.toml --step 1 --figure");
    assert_eq!((dark.size(), dark.at(0, 0)), ([1280, 720], DARK_BACKGROUND));
    let teal = [80, 225, 210];
    let large = folder.render("flags.toml --step 1 --figure --theme dark --size 2560x1440");
    let [x, y] = dark.middle_of(teal);
    let [large_x, large_y] = large.middle_of(teal);
    assert!((large_x / 2.0 - x).hypot(large_y / 2.0 - y) < 8.0);

    folder.write("slide.jsonl", r#"{"event": "slide", "symbol": "k", "value": 4}"#);
    let moved = folder.render("flags.toml --step 1 --figure --replay slide.jsonl");
    assert!(moved.middle_of(teal)[0] > x + 50.0);

    for size in [[1, 1], [3000, 4], [4, 3000], [300, 900]] {
        let arguments =
            format!("orbit --step 1 --figure --theme light --size {}x{}", size[0], size[1]);
        assert_eq!(folder.render(&arguments).size(), size);
    }
    assert_eq!(Picture::open(&folder.path("out.png")).at(0, 0), LIGHT_BACKGROUND);
}

#[test]
fn a_figure_needs_a_step() {
    let folder = Folder::with("scene.toml", "title = 'No steps'");
    folder.refuses("render cube --figure -o a.png", &["add --step"]);
    folder.refuses("render scene.toml --figure -o a.png", &["has no steps"]);
    let output = folder.command("render cube --theme light -o a.png").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    mentions(&String::from_utf8_lossy(&output.stderr), &["--figure"]);
}
