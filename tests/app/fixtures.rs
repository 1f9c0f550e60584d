//! Files as each released version wrote or read them. They must go on opening, unchanged, to the
//! same result. Add a folder for a new version; never edit an old one.

use crate::support::*;

#[test]
fn version_1_files_give_what_they_gave() {
    let folder = Folder::new();
    for (arguments, wanted) in [
        ("scene.toml", include_str!("../fixtures/v1/scene.json")),
        ("scene.toml --replay replay.jsonl", include_str!("../fixtures/v1/replay.json")),
    ] {
        let mut command = folder.command(&format!("inspect --json --pixel 640,360 {arguments}"));
        let printed = succeeds(command.current_dir(format!("{ROOT}/tests/fixtures/v1")));
        like(&parse(&printed), &parse(wanted));
    }
}
