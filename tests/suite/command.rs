//! The `fixfn` command, as a user runs it.

use std::path::Path;
use std::process::Command;

use fixfn::{Color, Image};

use crate::support::*;

/// Runs it in a folder, and gives whether it succeeded and all that it printed.
pub fn run(folder: &Path, arguments: &str, backend: Option<&str>) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fixfn"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .envs(backend.map(|name| ("WGPU_BACKEND", name)))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_runs(
    folder: &Path,
    arguments: &str,
    backend: Option<&str>,
    succeeds: bool,
    words: &[&str],
) {
    let (succeeded, printed) = run(folder, arguments, backend);
    assert!(
        succeeded == succeeds && words.iter().all(|words| printed.contains(words)),
        "{arguments}: {succeeded}\n{printed}"
    );
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, calls) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, format!("Scene 1\nTarget 8 8\n{calls}")).unwrap();
    }
    folder
}

/// A back end that is compiled into no build here.
const NO_ADAPTER: Option<&str> = Some("noop");

#[test]
fn render_goes_on_after_a_failure_and_keeps_equal_names_apart() {
    let folder = folder_with(&[
        ("a/x.scene", "Clear 1 0x80112233 1 0"),
        ("bad.scene", "Claer"),
        ("b/x.scene", "Clear 1 0xff445566 1 0"),
    ]);
    assert_runs(
        folder.path(),
        "render --out o/p a/x.scene bad.scene b/x.scene",
        None,
        false,
        &["bad.scene:3:1", "did you mean `Clear`", "x-2.png"],
    );
    let pixel = |name| Image::load_png(folder.path().join(name)).unwrap().pixel(0, 0);
    assert_eq!(
        [pixel("o/p/x.png"), pixel("o/p/x-2.png")],
        [Some(Color(0x80112233)), Some(Color(0xff445566))]
    );
}

#[test]
fn without_an_adapter_the_cpu_draws_unless_the_gpu_was_asked_for() {
    let folder = folder_with(&[("x.scene", "")]);
    assert_runs(
        folder.path(),
        "render --backend gpu x.scene",
        NO_ADAPTER,
        false,
        &["mesa-vulkan-drivers"],
    );
    assert!(!folder.path().join("x.png").exists());
    assert_runs(folder.path(), "render x.scene", NO_ADAPTER, true, &["using the CPU"]);
    assert!(folder.path().join("x.png").exists());
}

#[test]
fn check_reports_figures_pictures_and_a_count() {
    let folder = folder_with(&[
        ("s/good.scene", "ExpectPixel 0 0 0 0"),
        ("s/deep/bad.scene", "Clear 1 9 1 0\nExpectImage ref.png 4 3"),
    ]);
    Image::from_rgba(8, 8, &[0; 256])
        .unwrap()
        .save_png(folder.path().join("s/deep/ref.png"))
        .unwrap();
    let words = ["64 pixels differ by more than 4, and 3 may; the most is 9", "1 passed, 1 failed"];
    assert_runs(folder.path(), "check --pipelines adaptive --out f s", None, false, &words);
    for name in ["bad.gpu.expected.png", "bad.gpu.actual.png", "bad.cpu.difference.png"] {
        assert!(folder.path().join("f").join(name).exists(), "{name}");
    }
    assert_runs(folder.path(), "check s/good.scene", None, true, &["1 passed, 0 failed"]);
    assert_runs(folder.path(), "check f", None, false, &["holds no .scene file"]);
}

#[test]
fn wgsl_explain_fvf_and_bench_print_what_they_promise() {
    let folder = folder_with(&[(
        "x.scene",
        &format!("SetTextureStageState 1 1 7\nFrame\n{}", quad(0.5, 0xff102030)),
    )]);
    let runs = |arguments, words: &[&str]| assert_runs(folder.path(), arguments, None, true, words);
    runs("wgsl x.scene", &["@vertex", "@fragment"]);
    runs(
        "explain x.scene",
        &["draw 0 (line 6)", "diffuse (D3DCOLOR) at 16", "warning: line 6, draw 0, stage 0"],
    );
    runs("explain x.scene --pixel 1,1", &["pixel 1,1 ends as 0xff102030"]);
    runs(
        "fvf 0x000C0252",
        &["D3DFVF_TEX2|D3DFVF_TEXCOORDSIZE1(1)", "    36      4  set 1 (1 float)", "stride 40"],
    );
    runs("fvf xyz|normal tex1", &["0x00000112", "stride 32"]);
    runs("bench --frames 2 x.scene", &["x first_ms=", " median_ms=", " host_us_per_draw="]);
    assert_runs(folder.path(), "fvf XYZ|NROMAL", None, false, &["did you mean D3DFVF_NORMAL?"]);
}
