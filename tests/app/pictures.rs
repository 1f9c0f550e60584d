//! The GPU agrees with the maths.

use crate::support::*;

const BLUE: Color = [0x1c, 0x5f, 0xd4];

#[test]
#[ignore = "needs a GPU"]
fn the_orbit_lesson_is_the_courses_picture_on_vulkan_and_gl() {
    let folder = Folder::new();
    assert!(folder.render("--size 800x600").is_the_courses());
    if cfg!(target_os = "linux") {
        succeeds(folder.command("render --size 800x600 -o gl.png").env("WGPU_BACKEND", "gl"));
        assert!(Picture::open(&folder.path("gl.png")).is_the_courses());
    }
}

#[test]
#[ignore = "needs a GPU"]
fn from_behind_red_hides_yellow() {
    let folder = Folder::new();
    for (modifiers, front, hidden) in [(json!([]), YELLOW, RED), (json!(["ctrl"]), RED, YELLOW)] {
        folder.write(
            "r.jsonl",
            json!({ "event": "key", "key": "1", "modifiers": modifiers }).to_string(),
        );
        let picture =
            folder.render("perspective --projection orthographic --replay r.jsonl --size 400x300");
        assert!(picture.count(front) > 5000 && picture.count(hidden) == 0);
    }
}

#[test]
#[ignore = "needs a GPU"]
fn corners_fall_within_a_pixel_of_inspects() {
    let corners = "[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, -1, 0], [1, 1, 0], [-1, 1, 0]";
    for lens in [
        "fov_y = 50",
        "projection = 'ortho'\nheight = 4\nnear = -5",
        "bounds = { left = -0.4, right = 0.9, bottom = -0.6, top = 0.4 }\nnear = 1",
        "far = inf\nreversed_z = true\nfilm_offset = 3\nzoom = 1.2",
    ] {
        let camera = format!("[camera]\neye = [1, 0.7, 4]\ntarget = [0, 0, 0]\n{lens}");
        let folder = Folder::with(
            "s.toml",
            format!("{camera}\n[[object]]\ncolor = 'red'\nvertices = [{corners}]"),
        );
        // A width that is no multiple of 64 pads the rows that are read back.
        let red = folder.render("s.toml --size 801x601").places(RED);
        for [x, y] in [[-1, -1], [1, -1], [1, 1], [-1, 1]] {
            let pixel = folder.inspect(&format!("s.toml --size 801x601 --point {x},{y},0"))["points"][0]["pixel"].take();
            let outward = |place: &&[f64; 2]| {
                ((place[0] * f64::from(x) - place[1] * f64::from(y)) * 2.0) as i64
            };
            let drawn = red.iter().max_by_key(outward).unwrap();
            // From the corner to the nearest edge of the outermost pixel.
            let gap = [0, 1].map(|axis| (drawn[axis] - number(&pixel[axis])).abs() - 0.5);
            assert!(gap[0].max(gap[1]) <= 1.0, "{lens}: {drawn:?} against {pixel}");
        }
    }
}

#[test]
#[ignore = "needs a GPU"]
fn tiles_join_into_the_whole_picture() {
    for projection in ["perspective", "orthographic"] {
        let camera = format!(
            "[camera]\neye = [1, 1, 0]\ntarget = [0, 0, -3]\nprojection = '{projection}'\n"
        );
        let folder = Folder::with("s.toml", &camera);
        let whole = folder.render("s.toml --size 400x300");
        let tiles = [(0, 0), (200, 0), (0, 150), (200, 150)].map(|(x, y)| {
            folder.write(
                "s.toml",
                format!(
                    "{camera}tile = {{ full_width = 400, full_height = 300, x = {x}, y = {y} }}"
                ),
            );
            folder.render("s.toml --size 200x150")
        });
        let joined = |i: usize| tiles[i / 400 / 150 * 2 + i % 400 / 200].at(i % 200, i / 400 % 150);
        let joined = Picture { width: 400, pixels: (0..400 * 300).map(joined).collect() };
        // A sample that lies on an edge may round either way.
        assert!(whole.count(YELLOW) > 1000 && whole.differences(&joined) < 10);
    }
}

#[test]
#[ignore = "needs a GPU"]
fn reversed_z_or_a_larger_near_cures_the_depth_lesson() {
    let lesson = include_str!("../../assets/depth.toml");
    let yellow = |text: &str| {
        let picture = Folder::with("s.toml", text).render("s.toml --size 400x300 --msaa 1");
        assert!(picture.pixels.contains(&BLUE));
        picture.count(YELLOW)
    };
    let whole = yellow(&lesson.replace("near = 0.0002", "near = 1"));
    assert!(yellow(lesson) < whole * 9 / 10, "the lesson must show the fault");
    assert!(yellow(&lesson.replace("# reversed_z", "reversed_z")).abs_diff(whole) < 5);
}

#[test]
#[ignore = "needs a GPU"]
fn a_distant_scene_looks_as_it_does_at_the_origin() {
    let [near, distant] = [0.0, 5e7].map(|offset: f64| {
        let at = |x: f64, y: f64, z: f64| format!("{:?}", [x + offset, y + offset, z + offset]);
        let text = format!(
            "[camera]\neye = {}\ntarget = {}\n[[object]]\nshape = 'cube'\nlit = true\nposition = {}\n\
             [[object]]\ncolor = 'red'\nvertices = [{}, {}, {}]",
            at(1.3, 1.1, 3.0), at(0.0, 0.0, 0.0), at(-0.7, 0.0, 0.0), at(0.1, 0.0, 0.0), at(1.2, 0.1, 0.0), at(0.6, 0.9, 0.3),
        );
        Folder::with("s.toml", text).render("s.toml --size 400x300")
    });
    assert!(near.count(RED) > 1000 && near.differences(&distant) < 10);
}

#[test]
#[ignore = "needs a GPU"]
fn nothing_vanishes_at_any_zoom() {
    let folder = Folder::with(
        "s.toml",
        "[camera]\neye = [0, 0, 5]\nnear = 1\nfar = 8\nauto_clip = true\n[[object]]\ncolor = 'red'",
    );
    for (notches, pixels) in [(200, 200 * 200..usize::MAX), (-40, 1..20)] {
        folder.write("r.jsonl", json!({ "event": "wheel", "notches": notches }).to_string());
        assert!(
            pixels.contains(&folder.render("s.toml --size 200x200 --replay r.jsonl").count(RED))
        );
    }
}

#[test]
#[ignore = "needs a GPU"]
fn colours_come_out_as_written() {
    let folder = Folder::with("s.toml", "background = '#808080'\n[[object]]\ncolor = '#1c5fd4'");
    let picture = folder.render("s.toml --size 100x100");
    assert_eq!((picture.at(0, 0), picture.at(50, 50)), ([128; 3], BLUE));
}

#[test]
#[ignore = "needs a GPU"]
fn a_sample_count_is_the_nearest_supported_and_says_so() {
    let folder = Folder::new();
    for samples in [1, 2, 3, 4, 8, 16, 100] {
        let output = folder
            .command(&format!("render --size 800x600 -o a.png --msaa {samples}"))
            .output()
            .unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        let used = said
            .split_once("using ")
            .map_or(samples, |(_, rest)| rest.split('×').next().unwrap().parse().unwrap());
        // An edge has one shade for each count of samples that it can cover.
        let picture = Picture::open(&folder.path("a.png"));
        let reds: std::collections::HashSet<_> =
            picture.pixels.iter().filter(|pixel| pixel[1] == 0).collect();
        assert_eq!(reds.len(), used + 1, "--msaa {samples}: {said}");
    }
}

#[test]
#[ignore = "needs a GPU"]
fn every_lesson_draws_something_in_both_projections() {
    for lesson in crate::commands::lessons() {
        for projection in ["orthographic", "perspective"] {
            let picture =
                Folder::new().render(&format!("{lesson} --projection {projection} --size 160x90"));
            assert!(
                picture.pixels.iter().filter(|pixel| **pixel != BLACK).count() > 100,
                "{lesson}"
            );
        }
    }
}
