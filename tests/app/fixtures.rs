//! Files as each released version wrote or read them. They must go on opening, unchanged, to the
//! same result. Add a folder for a new version; never edit an old one.

use crate::support::*;

#[test]
fn version_1_files_give_what_they_gave() {
    let folder = Folder::new();
    for (version, arguments, wanted) in [
        ("v1", "scene.toml", "scene.json"),
        ("v1", "scene.toml --replay replay.jsonl", "replay.json"),
        ("steps-v1", "lesson.toml --step 2", "lesson.json"),
        ("steps-v1", "lesson.toml --replay replay.jsonl", "replay.json"),
        ("figures-v1", "lesson.toml --step 1", "lesson.json"),
        ("figures-v1", "lesson.toml --replay replay.jsonl", "replay.json"),
        ("actions-v1", "scene.toml --replay replay.jsonl", "replay.json"),
        ("real-up-v1", "scene.toml --replay replay.jsonl", "replay.json"),
    ] {
        let place = format!("{ROOT}/tests/fixtures/{version}");
        let wanted = std::fs::read_to_string(format!("{place}/{wanted}")).unwrap();
        let mut command = folder.command(&format!("inspect --json --pixel 640,360 {arguments}"));
        let printed = succeeds(command.current_dir(place));
        like(&parse(&printed), &parse(&wanted));
    }
}
