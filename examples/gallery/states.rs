//! Groups of states that several demos set.

use fixfn::glam::{Mat3, Mat4, Vec3};
use fixfn::{
    AddressMode, Blend, Color, Context, Cull, FogMode, Light, Material, RenderState, Result,
    SamplerState, StageState, StateBlockType, TexCoordIndex, TexGen, TextureTransformFlags,
    Transform,
};

/// Runs `draw`, and then puts every state back.
pub fn scoped<T>(context: &mut Context, draw: impl FnOnce(&mut Context) -> Result<T>) -> Result<T> {
    let saved = context.create_state_block(StateBlockType::All);
    let drawn = draw(context)?;
    context.apply_state_block(&saved)?;
    Ok(drawn)
}

/// Runs `draw` with the world and its lights mirrored in the plane y = 0.
pub fn mirrored<T>(
    context: &mut Context,
    draw: impl FnOnce(&mut Context) -> Result<T>,
) -> Result<T> {
    scoped(context, |context| {
        let mirror = Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
        context.set_transform(Transform::VIEW, context.transform(Transform::VIEW)? * mirror)?;
        context.set_render_state(RenderState::CULL_MODE, Cull::Clockwise);
        draw(context)
    })
}

/// Generated coordinates are in camera space. This takes them back to the world.
pub fn camera_to_world(context: &Context) -> Result<Mat4> {
    Ok(context.transform(Transform::VIEW)?.inverse())
}

/// As [`camera_to_world`], for directions. Without the translation, their padded 1 adds nothing.
pub fn camera_to_world_direction(context: &Context) -> Result<Mat4> {
    Ok(Mat4::from_mat3(Mat3::from_mat4(camera_to_world(context)?)))
}

/// Takes clip space to a texture's coordinates, with the divisor third, for `COUNT3|PROJECTED`.
pub const CLIP_TO_TEXTURE: Mat4 = Mat4::from_cols_array_2d(&[
    [0.5, 0.0, 0.0, 0.0],
    [0.0, -0.5, 0.0, 0.0],
    [0.0, 0.0, 0.0, 0.0],
    [0.5, 0.5, 1.0, 0.0],
]);

/// Says where a stage's coordinates come from, and how they are transformed.
pub fn coordinates(
    context: &mut Context,
    stage: u32,
    mode: TexGen,
    flags: TextureTransformFlags,
    matrix: Mat4,
) -> Result<()> {
    context.set_stage_state(
        stage,
        StageState::TEX_COORD_INDEX,
        TexCoordIndex { mode, index: 0 },
    )?;
    context.set_stage_state(stage, StageState::TEXTURE_TRANSFORM_FLAGS, flags)?;
    context.set_transform(Transform::texture(stage), matrix)
}

pub fn address(context: &mut Context, stage: u32, mode: AddressMode) -> Result<()> {
    let axes = [SamplerState::ADDRESS_U, SamplerState::ADDRESS_V, SamplerState::ADDRESS_W];
    axes.into_iter().try_for_each(|axis| context.set_sampler_state(stage, axis, mode))
}

pub fn blend_by_alpha(context: &mut Context) {
    blend(context, Blend::SrcAlpha, Blend::InvSrcAlpha);
}

/// Adds light to what is there, and hides nothing.
pub fn glow(context: &mut Context) {
    blend(context, Blend::One, Blend::One);
    context.set_render_state(RenderState::Z_WRITE_ENABLE, false);
}

pub fn blend(context: &mut Context, source: Blend, destination: Blend) {
    context.set_render_state(RenderState::ALPHA_BLEND_ENABLE, true);
    context.set_render_state(RenderState::SRC_BLEND, source);
    context.set_render_state(RenderState::DEST_BLEND, destination);
}

pub fn fog(context: &mut Context, color: Color, density: f32) {
    context.set_render_state(RenderState::FOG_ENABLE, true);
    context.set_render_state(RenderState::FOG_TABLE_MODE, FogMode::Exp2);
    context.set_render_state(RenderState::FOG_COLOR, color);
    context.set_render_state(RenderState::FOG_DENSITY, density);
}

/// Turns lighting on, with a directional light.
pub fn sun(context: &mut Context, index: u32, direction: Vec3, color: Vec3) -> Result<()> {
    let color = color.extend(1.0).into();
    let light =
        Light { direction: direction.into(), diffuse: color, specular: color, ..Light::default() };
    context.set_render_state(RenderState::LIGHTING, true);
    context.set_light(index, &light)?;
    context.enable_light(index, true)
}

pub fn material(context: &mut Context, color: Vec3) {
    let color = color.extend(1.0).into();
    context.set_material(&Material {
        diffuse: color,
        ambient: color,
        specular: [0.6; 4],
        power: 50.0,
        ..Material::default()
    });
}
