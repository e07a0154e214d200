//! The generator, with no GPU: naga validates its text, and lays its structures out as we do.

use super::*;
use crate::normalize::{DrawKey, KeyAction};
use crate::random_draws::{Nudge, RandomDraws};
use crate::types::Compare;

fn validated(text: &str, driver: Driver) -> naga::Module {
    let mut capabilities = naga::valid::Capabilities::default();
    capabilities.set(naga::valid::Capabilities::LINEAR_INTERPOLATION, driver.interpolates_linearly);
    let module = naga::front::wgsl::parse_str(text)
        .unwrap_or_else(|error| panic!("{}\n{text}", error.emit_to_string(text)));
    let mut validator =
        naga::valid::Validator::new(naga::valid::ValidationFlags::all(), capabilities);
    validator
        .validate(&module)
        .unwrap_or_else(|error| panic!("{}\n{text}", error.emit_to_string(text)));
    module
}

fn assert_same_layout(module: &naga::Module, name: &str, block: &Block) {
    let declared = module.types.iter().find(|(_, declared)| declared.name.as_deref() == Some(name));
    let Some(naga::TypeInner::Struct { members, span }) =
        declared.map(|(_, declared)| &declared.inner)
    else {
        return assert_eq!(block.size(), 0, "{name} is not declared");
    };
    let offsets: Vec<_> = block.members().iter().map(|&(_, offset)| offset as u32).collect();
    assert_eq!(
        members.iter().map(|member| member.offset).collect::<Vec<_>>(),
        offsets,
        "{name}: {block:?}"
    );
    assert_eq!(*span as usize, block.size(), "{name}: {block:?}");
    assert!(block.size() as u64 <= binding::UNIFORM_WINDOW, "{name} takes {} bytes", block.size());
}

/// A driver that can see through such a branch may compile the shader again for every draw.
fn assert_no_branch_on_bare_uniforms(code: &Code) {
    for line in code.text.lines().map(str::trim) {
        let is_branch = ["if ", "for ", "switch "].iter().any(|word| line.starts_with(word));
        assert!(!is_branch || !line.contains("_uniforms.") || line.contains("_zero()"), "{line}");
    }
}

fn assert_left_to_the_rasterizer(key: &DrawKey, shaders: &Shaders, driver: Driver) {
    if driver.provokes_first && !key.vertex.needs_assembly() {
        assert!(!shaders.vertex.interface.assembles, "{key:?}");
    }
    if driver.biases_slopes && key.vertex.shape == Shape::Triangles && !key.bias.is_large {
        assert!(!shaders.fragment.interface.writes_depth, "{key:?}");
    }
}

#[test]
fn shaders_of_random_states_are_valid() {
    for seed in 0..300 {
        let mut draws = RandomDraws::new(seed, Nudge::default());
        draws.scramble_and_draw();
        let target = TargetTraits {
            is_linear: seed % 2 == 0,
            is_multisampled: seed % 3 == 0,
            has_depth: seed % 5 > 0,
        };
        let driver = Driver {
            biases_slopes: seed % 7 > 2,
            provokes_first: seed % 7 > 3,
            interpolates_linearly: seed % 7 > 4,
            inlines_uniforms: seed % 11 > 3,
        };
        draws.context.finish_frame().for_each_draw(|state, geometry| {
            let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
            for shaders in [
                Shaders::generated(&key, target, driver),
                Shaders::general(&key, geometry.layout, target, driver),
            ] {
                assert_left_to_the_rasterizer(&key, &shaders, driver);
                let (vertex, fragment) = (shaders.vertex.write(), shaders.fragment.write());
                let both = validated(&module(&[&vertex, &fragment]), driver);
                assert_same_layout(&both, "VertexUniforms", &vertex.uniforms);
                assert_same_layout(&both, "FragmentUniforms", &fragment.uniforms);
                assert_same_layout(&both, "Object", &vertex.object);
                for code in [vertex, fragment] {
                    match driver.inlines_uniforms {
                        true => assert_no_branch_on_bare_uniforms(&code),
                        false => assert!(!code.text.contains("_zero()"), "{}", code.text),
                    }
                    let FragmentKey { alpha_test, clip_planes, textures, .. } = key.fragment;
                    let is_keyed =
                        textures.iter().flatten().any(|it| it.color_key != KeyAction::None);
                    if alpha_test == Compare::Always && clip_planes == 0 && !is_keyed {
                        assert!(!code.text.contains("discard"), "{}", code.text);
                    }
                }
            }
        });
    }
}

#[test]
fn screen_shaders_are_valid() {
    for entry in [
        "clear",
        "copy",
        "copy_to_linear",
        "copy_from_linear",
        "ramp",
        "ramp_to_linear",
        "resolve_depth",
    ] {
        let names: Vec<_> = validated(&screen_module(entry), Driver::default())
            .entry_points
            .into_iter()
            .map(|entry| entry.name)
            .collect();
        assert_eq!(names, ["cover_screen", entry]);
    }
}
