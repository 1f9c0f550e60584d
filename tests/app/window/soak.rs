//! Random use for a long time. `ORBITLENS_SOAK` sets the number of actions.

use super::harness::{RESIZE_RACE, Window};
use super::screen::wait_for;

const KEYS: &str = "o p space r f 1 3 7 ctrl+7 t x g z plus minus Left shift+Up i bracketleft bracketright bracketright";

fn action(random: &mut fastrand::Rng, window: u32) -> String {
    let mut place = || format!("mousemove {} {}", random.u32(..900), random.u32(..650));
    let (from, by, to) = (place(), place(), place());
    match random.u8(..20) {
        0..8 => format!("{from} mousedown {0} {by} {to} mouseup {0}", random.u8(1..=3)),
        8..10 => {
            format!("{from} click --repeat {} --delay 0 {}", random.u8(1..30), random.u8(4..=5))
        }
        10..12 => format!("{from} click --repeat {} --delay 0 1", random.u8(1..=2)),
        12 => format!("windowsize {window} {} {}", random.u32(1..1300), random.u32(1..800)),
        _ => {
            format!("key --delay 0 {}", random.choice(KEYS.split(' ').collect::<Vec<_>>()).unwrap())
        }
    }
}

/// Megabytes in use, always in the same state: plain `Orbit` at one size.
fn memory(window: &Window) -> u64 {
    for _ in 0..100 {
        // A click in a corner takes the keyboard back from any field or menu, within two frames.
        window.xdotool("mousemove 0 0 click 1");
        for width in [402, 401, 400] {
            window.resize(width, 300);
            wait_for(|| (window.frame()["size"][0] == f64::from(width)).then_some(()));
        }
        let frame = window.caught_up_moving();
        match (frame["inspector"].is_null(), frame["scene"] == "Orbit") {
            (true, true) => break,
            (true, false) => window.xdotool("key bracketright"),
            (false, _) => window.xdotool("key i"),
        };
    }
    let status = window.status("status");
    let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap() / 1024
}

#[test]
#[ignore = "needs a display"]
fn random_use_ends_with_no_panic_no_validation_error_and_no_growth() {
    let actions: u32 = std::env::var("ORBITLENS_SOAK").map_or(450, |count| count.parse().unwrap());
    // Otherwise the allocator keeps freed pictures for itself, which looks like growth.
    let give_back = [("MALLOC_MMAP_THRESHOLD_", "65536"), ("MALLOC_TRIM_THRESHOLD_", "65536")];
    let mut window = Window::open_in(
        crate::support::Folder::new(),
        "",
        &[give_back[0], give_back[1], RESIZE_RACE],
    );
    let mut random = fastrand::Rng::with_seed(1);
    let thirds = [(); 3].map(|()| {
        for _ in 0..actions / 3 {
            let before = window.frames();
            window.xdotool(&action(&mut random, window.id));
            // Most actions get their frame. Those that draw none must not hold the test up.
            for _ in (0..20).take_while(|_| window.frames() == before) {
                std::thread::sleep(std::time::Duration::from_millis(3));
            }
        }
        memory(&window)
    });
    println!("{actions} actions, {} frames, {thirds:?} MB after each third", window.frames());
    window.close();
    // The first third compiles the pipelines and fills the caches.
    assert!(thirds[2] <= thirds[0].max(thirds[1]) + 15, "{thirds:?}");
}
