//! The manual's scenes, transcripts and links. Its Rust runs as documentation tests.

use std::path::PathBuf;

use crate::command::run;
use crate::support::*;

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let manual = in_repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.is_file()).chain([in_repository("README.md")]);
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap().replace('\r', "")))
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn transcripts_are_what_the_command_prints() {
    let (folder, mut commands) = (tempfile::tempdir().unwrap(), 0);
    for (_, page) in pages() {
        for scene in blocks(&page, "scene") {
            let name = scene.trim_start_matches("# ").split(':').next().unwrap();
            std::fs::write(folder.path().join(name), scene).unwrap();
        }
        for transcript in blocks(&page, "console").flat_map(|block| block.split("$ fixfn ").skip(1))
        {
            let (arguments, expected) = transcript.split_once('\n').unwrap();
            let (succeeded, printed) = run(folder.path(), arguments, None);
            assert!(succeeded && printed.starts_with(expected), "{arguments}:\n{printed}");
            commands += 1;
        }
    }
    assert!(commands > 0);
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        for link in page.split("](").skip(1).filter(|link| !link.starts_with("https:")) {
            let link = link.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = std::fs::read(path.with_file_name(file));
            let target = target.unwrap_or_else(|error| panic!("{path:?}: {link}: {error}"));
            let headings =
                String::from_utf8_lossy(&target).to_lowercase().replace(' ', "-").replace('\'', "");
            assert!(anchor.is_empty() || headings.contains(&format!("#-{anchor}")), "{link}");
        }
    }
}
