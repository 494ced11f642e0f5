//! Does what docs/tutorial.md says, and compares what it shows.

use crate::project::*;

/// A `console` block holds commands after `$ ` and their whole output. A `diff` block edits the view.
#[test]
fn the_tutorial_runs_as_written() {
    let project = Project::empty();
    let (mut folder, mut commands) = (".", 0);
    let tutorial = std::fs::read_to_string("docs/tutorial.md").unwrap().replace("\r\n", "\n");
    for (kind, block) in
        tutorial.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    {
        if kind == "diff" {
            let line = |sign| block.lines().find_map(|line| line.strip_prefix(sign)).unwrap();
            project.replace(&format!("{folder}/view.mvdxml"), line("- "), line("+ "));
            continue;
        }
        assert_eq!(kind, "console");
        for step in block.strip_prefix("$ ").unwrap().split("\n$ ") {
            let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
            if let Some(entered) = line.strip_prefix("cd ") {
                folder = entered;
                continue;
            }
            let mut command = project.command(&[]);
            command
                .current_dir(project.path(folder))
                .args(words(line.strip_prefix("mvdcheck ").unwrap()));
            // What is typed at a prompt is echoed by the terminal, and not by the command.
            let typed = shown
                .lines()
                .find_map(|line| line.split_once("uit? "))
                .map_or(String::new(), |(_, key)| format!("{key}\n"));
            let ran = Ran::with_input(command, typed.as_str());
            let text = ran.text().replace("uit? ", &format!("uit? {typed}"));
            assert_eq!(text.replace('\\', "/").trim_end(), shown.trim_end(), "{line}");
            commands += 1;
        }
    }
    assert!(commands >= 8, "{commands}");
    assert!(project.path("doors/view.html").is_file());
}

/// Splits at spaces, except in double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(
            |(index, piece)| {
                if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}
