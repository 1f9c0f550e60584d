//! Files as each released version wrote or read them. They must go on opening, unchanged, to the
//! same result. Add a folder for a new version; never edit an old one.

use std::collections::BTreeSet;

use crate::support::*;

#[test]
fn stored_files_give_what_they_gave() {
    let folder = Folder::new();
    for (version, arguments, wanted) in [
        ("v1", "scene.toml", "scene.json"),
        ("v1", "scene.toml --replay replay.jsonl", "replay.json"),
        ("steps-v1", "lesson.toml --step 2", "lesson.json"),
        ("steps-v1", "lesson.toml --replay replay.jsonl", "replay.json"),
        ("figures-v1", "lesson.toml --step 1", "lesson.json"),
        ("figures-v1", "lesson.toml --replay replay.jsonl", "replay.json"),
        ("lesson-v2", "lesson.toml --step 1", "lesson.json"),
        ("lesson-v2", "lesson.toml --replay replay.jsonl", "replay.json"),
        ("actions-v1", "scene.toml --replay replay.jsonl", "replay.json"),
        ("real-up-v1", "scene.toml --replay replay.jsonl", "replay.json"),
        ("surface-anchor-v1", "scene.toml --replay replay.jsonl", "replay.json"),
    ] {
        let place = format!("{ROOT}/tests/fixtures/{version}");
        let wanted = std::fs::read_to_string(format!("{place}/{wanted}")).unwrap();
        let mut command = folder.command(&format!("inspect --json --pixel 640,360 {arguments}"));
        let printed = succeeds(command.current_dir(place));
        like(&parse(&printed), &parse(&wanted));
    }
}

/// `cameras.jsonl` has a line for each of the replay's, since a later event may undo an earlier.
#[test]
fn each_line_of_a_stored_replay_leaves_the_camera_where_it_did() {
    let (folder, place) = (Folder::new(), format!("{ROOT}/tests/fixtures/words-v1"));
    let read = |name| std::fs::read_to_string(format!("{place}/{name}")).unwrap();
    let (replay, cameras) = (read("replay.jsonl"), read("cameras.jsonl"));
    assert_eq!(replay.lines().count(), cameras.lines().count());
    for name in ["scene.toml", "camera.gltf"] {
        folder.write(name, read(name));
    }
    let mut so_far = String::new();
    for (line, camera) in replay.lines().zip(cameras.lines()) {
        println!("{line}");
        so_far += &format!("{line}\n");
        folder.write("r.jsonl", &so_far);
        like(&folder.inspect("scene.toml --replay r.jsonl")["camera"], &parse(camera));
    }
}

/// Adds the dotted path of each key and each word, such as `step.show.grid`. A list adds nothing.
fn add_paths(path: &str, value: &Value, paths: &mut BTreeSet<String>) {
    paths.insert(path.to_owned());
    match value {
        Value::String(text) if path.ends_with(".toml") => add_paths("", &from_toml(text), paths),
        Value::String(word) => drop(paths.insert(format!("{path}.{word}"))),
        Value::Array(items) => items.iter().for_each(|item| add_paths(path, item, paths)),
        Value::Object(table) => {
            table.iter().for_each(|(key, it)| add_paths(&format!("{path}.{key}"), it, paths))
        }
        _ => {}
    }
}

fn from_toml(text: &str) -> Value {
    serde_json::to_value(text.parse::<toml::Table>().unwrap()).unwrap()
}

/// Those of a replay's line begin with its event.
fn paths_in_fixtures() -> BTreeSet<String> {
    let files = |folder| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths = BTreeSet::new();
    for file in files(format!("{ROOT}/tests/fixtures").into()).flat_map(files) {
        let text = || std::fs::read_to_string(&file).unwrap();
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("toml") => add_paths("", &from_toml(&text()), &mut paths),
            Some("jsonl") if file.ends_with("replay.jsonl") => {
                for line in text().lines().map(parse) {
                    add_paths(&format!(".{}", line["event"].as_str().unwrap()), &line, &mut paths);
                }
            }
            _ => {}
        }
    }
    paths
}

/// Each is the end of a path, and a file in which the program refuses the word that comes next.
fn scene_questions() -> Vec<(String, String)> {
    let step = |keys: String| format!("[[step]]\ntext = ''\n{keys}");
    let mut questions = vec![(String::new(), "qqq = 1".to_owned())];
    let mut ask = |path: &str, text| questions.push((format!(".{path}"), text));
    for table in ["camera", "camera.bounds", "camera.tile", "controls", "controls.target_box"] {
        ask(table, format!("{table}.qqq = 1"));
    }
    for key in ["preset", "trackpad", "rotate", "rotate_axes", "invert_axes", "pan", "pan_axes"] {
        ask(&format!("controls.{key}"), format!("controls.{key} = 'qqq'"));
    }
    ask("camera.projection", "camera.projection = 'qqq'".into());
    ask("object", "[[object]]\nqqq = 1".into());
    ask("object.shape", "[[object]]\nshape = 'qqq'".into());
    ask("object.repeat", "[[object]]\nrepeat.qqq = 1".into());
    ask("step", step("qqq = 1".into()));
    for table in ["object", "trace", "task"] {
        ask(&format!("step.{table}"), step(format!("{table}.qqq = 1")));
    }
    for key in ["stage", "mistake", "picture", "view"] {
        ask(&format!("step.{key}"), step(format!("{key} = 'qqq'")));
    }
    for list in ["show", "numbers", "spaces", "switches"] {
        ask(&format!("step.{list}"), step(format!("{list} = ['qqq']")));
    }
    for list in ["choices", "wrong_answers"] {
        let answer = if list == "choices" { "" } else { "answer = 1, " };
        let task = format!("task = {{ say = '', {answer}{list} = [{{ qqq = 1 }}, {{}}] }}");
        ask(&format!("step.task.{list}"), format!("version = 2\n{}", step(task)));
    }
    ask("step.sliders", step("sliders.qqq = 1".into()));
    ask("step.draw", step("draw = [{ qqq = 1 }]".into()));
    ask("step.draw.side", step("draw = [{ point = 'eye', side = 'qqq' }]".into()));
    ask("color", step("symbols.a.color = 'qqq'".into()));
    questions
}

fn replay_questions() -> Vec<(String, String)> {
    let mut questions = Vec::new();
    let mut ask = |path: &str, line: Value| questions.push((format!(".{path}"), line.to_string()));
    ask("event", json!({ "event": "qqq" }));
    ask("down.button", json!({ "event": "down", "button": "qqq" }));
    ask("modifiers", json!({ "event": "down", "modifiers": ["qqq"] }));
    ask("touch.phase", json!({ "event": "touch", "phase": "qqq" }));
    ask("key.key", json!({ "event": "key", "key": "qqq" }));
    ask("action.action", json!({ "event": "action", "action": "qqq" }));
    for action in ["look_from", "set_projection"] {
        ask(action, json!({ "event": "action", "action": { action: "qqq" } }));
    }
    let events = Folder::with("f", r#"{"event":"qqq"}"#).offered_words("inspect --replay f");
    for event in events.iter().filter(|event| !["blur", "settle"].contains(&event.as_str())) {
        ask(event, json!({ "event": event, "qqq": 1 }));
    }
    questions
}

#[test]
fn every_key_and_word_that_the_program_offers_is_in_a_fixture() {
    let (paths, mut missing) = (paths_in_fixtures(), Vec::new());
    for (arguments, questions) in [("f", scene_questions()), ("--replay f", replay_questions())] {
        for (path, text) in questions {
            let words = Folder::with("f", text).offered_words(&format!("inspect {arguments}"));
            let wanted = words.iter().map(|word| format!("{path}.{word}"));
            missing.extend(wanted.filter(|end| !paths.iter().any(|path| path.ends_with(end))));
        }
    }
    assert!(missing.is_empty(), "add a fixture with {missing:?}");
}
