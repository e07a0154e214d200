//! The handwritten WGSL, cut into items so that a shader gets only those that it uses.

use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};

use super::dispatch;
use crate::sdk::d3d9;

const FILES: [&str; 14] = [
    include_str!("../../../shaders/fetch.wgsl"),
    include_str!("../../../shaders/transform.wgsl"),
    include_str!("../../../shaders/texgen.wgsl"),
    include_str!("../../../shaders/texture_transform.wgsl"),
    include_str!("../../../shaders/lighting.wgsl"),
    include_str!("../../../shaders/fog.wgsl"),
    include_str!("../../../shaders/assembly.wgsl"),
    include_str!("../../../shaders/sampling.wgsl"),
    include_str!("../../../shaders/color_key.wgsl"),
    include_str!("../../../shaders/target.wgsl"),
    include_str!("../../../shaders/combiners.wgsl"),
    include_str!("../../../shaders/output.wgsl"),
    include_str!("../../../shaders/general.wgsl"),
    include_str!("../../../shaders/screen.wgsl"),
];

struct Library {
    /// Each declaration with the comment above it, and the items that it names.
    items: Vec<(String, Vec<usize>)>,
    by_name: HashMap<String, usize>,
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let constants = d3d9::NAMES.iter().map(|(name, number)| format!("const {name} = {number}u;"));
    let texts =
        constants.chain(FILES.iter().flat_map(|file| split(file))).chain(dispatch::functions());
    let named: Vec<_> =
        texts.filter_map(|text| Some((declared_name(&text)?.to_owned(), text))).collect();
    let by_name: HashMap<_, _> =
        named.iter().enumerate().map(|(index, (name, _))| (name.clone(), index)).collect();
    let with_uses = |(_, text): (String, String)| {
        let uses = identifiers(&text).filter_map(|word| by_name.get(word).copied()).collect();
        (text, uses)
    };
    Library { items: named.into_iter().map(with_uses).collect(), by_name }
});

/// Cuts a file at each blank line that is followed by an unindented one.
fn split(file: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for paragraph in file.replace('\r', "").split("\n\n").map(str::trim_end) {
        match items.last_mut() {
            Some(item) if paragraph.starts_with(' ') => *item += &format!("\n\n{paragraph}"),
            _ => items.push(paragraph.to_owned()),
        }
    }
    items
}

/// The words of some code, without those in comments and those that follow a dot.
fn identifiers(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines
        .flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.'));
    paths.filter_map(|path| path.split('.').next()).filter(|word| !word.is_empty())
}

fn declared_name(item: &str) -> Option<&str> {
    identifiers(item).skip_while(|word| !matches!(*word, "fn" | "struct" | "const" | "var")).nth(1)
}

/// Appends every item that the code in `roots` needs, directly or not.
pub(super) fn append_used(out: &mut String, roots: &str) {
    let library = &*LIBRARY;
    let mut pending: Vec<_> =
        identifiers(roots).filter_map(|word| library.by_name.get(word).copied()).collect();
    let mut used = HashSet::default();
    while let Some(index) = pending.pop() {
        if used.insert(index) {
            pending.extend(&library.items[index].1);
        }
    }
    let mut used: Vec<_> = used.into_iter().collect();
    used.sort_unstable();
    for index in used {
        out.extend(["\n", &library.items[index].0, "\n"]);
    }
}

/// A module of the entry points in `screen.wgsl` that are named.
pub(crate) fn screen_module(fragment_entry: &str) -> String {
    let mut module = String::new();
    append_used(&mut module, &format!("cover_screen {fragment_entry}"));
    module
}
