//! Imports go one way: between folders as each `mod.rs` says, and between the files of a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::in_repository;

type Graph = BTreeMap<String, BTreeSet<String>>;

/// The library's files by their module paths, such as `gpu/plan/mod`.
fn sources(folder: &Path, prefix: &str, found: &mut BTreeMap<String, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = format!("{prefix}{}", path.file_stem().unwrap().to_str().unwrap());
        if path.is_dir() && name != "bin" {
            sources(&path, &format!("{name}/"), found);
        } else if path.is_file() && !prefix.is_empty() && !name.ends_with("/tests") {
            found.insert(name, std::fs::read_to_string(path).unwrap());
        }
    }
}

fn library() -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    sources(&in_repository("src"), "", &mut found);
    found
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The words of each path that starts with `root`, outside comments.
fn paths(text: &str, root: &str) -> Vec<Vec<String>> {
    let code: String = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//") && !line.contains("]("))
        .collect();
    let path = |rest: &str| {
        let is_list = rest
            .trim_start_matches(|c: char| c.is_alphanumeric() || "_:".contains(c))
            .starts_with('{');
        let end = rest.find(if is_list { &['}'][..] } else { &[' ', ';', '(', ',', '<'] });
        words(&rest[..end.unwrap_or(rest.len())]).map(str::to_owned).collect()
    };
    code.split(root).skip(1).map(path).collect()
}

fn reachable(graph: &Graph, start: &str) -> BTreeSet<String> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(node) = pending.pop() {
        let next = graph.get(node).into_iter().flatten();
        pending.extend(next.filter(|&next| seen.insert(next.clone())).map(String::as_str));
    }
    seen
}

fn assert_no_circle(graph: &Graph) {
    let circling: Vec<_> =
        graph.iter().filter(|(node, _)| reachable(graph, node).contains(*node)).collect();
    assert!(circling.is_empty(), "these import themselves in a circle: {circling:#?}");
}

#[test]
fn folders_import_only_what_they_say() {
    let library = library();
    let declared = |(file, text): (&String, &String)| {
        let sentence = text.split_once("//! May import ")?.1.split("\n\n").next()?;
        let folders = sentence.split('`').skip(1).step_by(2).map(str::to_owned).collect();
        Some((file.strip_suffix("/mod")?.to_owned(), folders))
    };
    let allowed: Graph = library.iter().filter_map(declared).collect();
    assert_no_circle(&allowed);

    // A folder without such a line belongs to the one around it.
    let owner = |path: &str| allowed.keys().rfind(|folder| path.starts_with(&format!("{folder}/")));
    for (file, text) in &library {
        let own = owner(file).unwrap_or_else(|| panic!("no mod.rs says what {file} may import"));
        let mut permitted = reachable(&allowed, own);
        permitted.insert(own.clone());
        assert!(!text.contains("super::super::"), "{file} must name other folders from the root");
        for path in paths(text, "crate::").into_iter().map(|words| words.join("/") + "/") {
            let imported = owner(&path);
            assert!(
                imported.is_some_and(|it| permitted.contains(it)),
                "{file} must not import {path}"
            );
        }
    }
}

#[test]
fn sibling_files_import_one_way() {
    let library = library();
    let defines = |text: &str, name: &str| {
        let kinds = ["struct", "enum", "fn", "const", "static", "type"];
        let items =
            text.lines().filter(|line| line.starts_with("pub") || line.starts_with("    pub enum"));
        items
            .map(|line| words(line).collect::<Vec<_>>())
            .any(|words| words.windows(2).any(|pair| kinds.contains(&pair[0]) && pair[1] == name))
    };
    let mut imports = Graph::new();
    for (file, text) in library.iter().filter(|(file, _)| !file.ends_with("/mod")) {
        let folder = file.rsplit_once('/').unwrap().0;
        let names = paths(text, "super::").concat();
        let is_named = |(other, text): &(&String, &String)| {
            let (other_folder, stem) = other.rsplit_once('/').unwrap();
            other_folder == folder
                && *other != file
                && names.iter().any(|name| name == stem || defines(text, name))
        };
        imports
            .insert(file.clone(), library.iter().filter(is_named).map(|it| it.0.clone()).collect());
    }
    assert!(imports["cpu/draw"].contains("cpu/pixel"));
    assert_no_circle(&imports);
}

#[test]
fn every_rule_in_a_shader_has_a_twin_of_its_name() {
    // The reference samples, fetches and numbers a quad's vertices by its own means.
    const GPU_ONLY: [&str; 6] =
        ["op_", "quad_number", "normalize_or_zero", "sample_keyed_", "nth_texel", "texel_count"];
    let cpu: String =
        library().into_iter().filter(|it| it.0.starts_with("cpu/")).map(|it| it.1).collect();
    let files =
        "assembly color_key combiners fog lighting output texgen texture_transform transform";
    for file in words(files) {
        let text = std::fs::read_to_string(in_repository(&format!("shaders/{file}.wgsl"))).unwrap();
        for name in text.lines().filter_map(|line| words(line.strip_prefix("fn ")?).next()) {
            let has_twin = cpu.contains(&format!("fn {name}(")) || name.starts_with("srgb_");
            assert!(has_twin || GPU_ONLY.iter().any(|it| name.starts_with(it)), "{file}: {name}");
        }
    }
}
