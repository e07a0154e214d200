//! The names of scenes, and of the files that are written for them.

use std::collections::HashSet;
use std::path::Path;

/// A path as text that cannot steer a terminal.
pub fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

/// A scene's file name, without its extension.
pub fn scene_name(path: &Path) -> String {
    shown(path.file_stem().map_or(Path::new("scene"), Path::new))
}

/// A name for each scene's output. A scene whose name an earlier one has gets a number.
///
/// Case is ignored, as some file systems do.
pub fn output_names(scenes: &[impl AsRef<Path>]) -> Vec<String> {
    let own: Vec<_> = scenes.iter().map(|scene| scene_name(scene.as_ref())).collect();
    let reserved: HashSet<_> = own.iter().map(|name| name.to_lowercase()).collect();
    let mut given = HashSet::new();
    let unique = |name: String| {
        let numbered = (2..)
            .map(|number| format!("{name}-{number}"))
            .filter(|other| !reserved.contains(&other.to_lowercase()));
        [name.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| given.insert(name.to_lowercase()))
            .unwrap_or(name.clone())
    };
    own.into_iter().map(unique).collect()
}

pub fn create_folder(folder: &Path) -> Result<(), String> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot create the folder {}: {error}", shown(folder)))
}
