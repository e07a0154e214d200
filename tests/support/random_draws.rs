//! Random states and geometry that draw something sensible. A seed always gives the same calls.

use fastrand::Rng;
use fixfn::glam::{Mat4, Vec2, Vec3, Vec4, camera};
use fixfn::*;

pub const SIZE: u32 = 48;

/// A change to the inputs that is smaller than what a rasterizer may get wrong.
#[derive(Clone, Copy, Default)]
pub struct Nudge {
    pub pixels: Vec2,
    pub level_of_detail: f32,
    /// Added to every 8-bit channel of textures, constants and references.
    pub byte: i8,
}

pub struct RandomDraws {
    pub context: Context,
    pub rng: Rng,
    nudge: Nudge,
}

impl RandomDraws {
    pub fn new(seed: u64, nudge: Nudge) -> Self {
        let mut rng = Rng::with_seed(seed);
        let options = ContextOptions::default()
            .target_alpha(rng.u8(..8) > 0)
            .quirks(Quirks::from_bits_truncate(if rng.u8(..4) == 0 { rng.u32(..) } else { 0 }));
        let mut draws =
            Self { context: Context::with_options(SIZE, SIZE, options).unwrap(), rng, nudge };
        let (color, depth, stencil) = (draws.color(), draws.within(0.7, 1.0), draws.rng.u32(..3));
        draws.context.clear(ClearFlags::all(), color, depth, stencil).unwrap();
        draws
    }

    /// Sets most of the state, and draws.
    pub fn scramble_and_draw(&mut self) {
        self.context.reset();
        (0..Self::GROUPS).for_each(|group| self.change(group));
        self.draw();
    }

    pub const GROUPS: usize = 9;

    /// Changes one group of states.
    pub fn change(&mut self, group: usize) {
        let groups: [fn(&mut Self); Self::GROUPS] = [
            Self::change_camera,
            Self::change_worlds,
            Self::change_material,
            Self::change_lighting,
            Self::change_stages,
            Self::change_texture_numbers,
            Self::change_fog,
            Self::change_rasterizer,
            Self::change_output,
        ];
        groups[group](self);
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn within(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.rng.f32()
    }

    fn vector(&mut self, reach: f32) -> Vec3 {
        Vec3::from_array([(); 3].map(|()| self.within(-reach, reach)))
    }

    fn tint(&mut self, most: f32) -> [f32; 4] {
        [(); 4].map(|()| self.within(0.0, most))
    }

    fn color(&mut self) -> Color {
        Color(u32::from_le_bytes(
            [(); 4].map(|()| self.rng.u8(..).saturating_add_signed(self.nudge.byte)),
        ))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn set<T: StateValue>(&mut self, state: RenderState<T>, value: impl FnOnce(&mut Self) -> T) {
        let value = value(self);
        self.context.set_render_state(state, value);
    }

    fn set_one_of<T: StateValue>(&mut self, states: &[RenderState<T>], choices: &[T]) {
        states.iter().for_each(|&state| self.set(state, |this| this.pick(choices)));
    }

    fn set_stage<T: StateValue>(
        &mut self,
        stage: u32,
        state: StageState<T>,
        value: impl FnOnce(&mut Self) -> T,
    ) {
        let value = value(self);
        self.context.set_stage_state(stage, state, value).unwrap();
    }

    fn set_sampler<T: StateValue>(
        &mut self,
        stage: u32,
        state: SamplerState<T>,
        value: impl FnOnce(&mut Self) -> T,
    ) {
        let value = value(self);
        self.context.set_sampler_state(stage, state, value).unwrap();
    }

    fn pose(&mut self, distance: f32) -> Mat4 {
        let rotation = glam::Quat::from_scaled_axis(self.vector(0.4));
        Mat4::from_scale_rotation_translation(
            Vec3::ONE + self.vector(0.2),
            rotation,
            self.vector(0.2) + Vec3::Z * distance,
        )
    }

    fn change_camera(&mut self) {
        let near = self.pick(&[0.5, 0.5, 1.8]);
        let projection = match self.one_in(4) {
            true => camera::lh::proj::directx::orthographic(-1.2, 1.2, -1.2, 1.2, near, 4.0),
            false => camera::lh::proj::directx::perspective(1.1, 1.0, near, 4.0),
        };
        let shift = Mat4::from_translation(
            (self.nudge.pixels * Vec2::new(2.0, -2.0) / SIZE as f32).extend(0.0),
        );
        let view = self.pose(2.0);
        self.context.set_transform(Transform::VIEW, view).unwrap();
        self.context.set_transform(Transform::PROJECTION, shift * projection).unwrap();
    }

    fn change_worlds(&mut self) {
        for index in [0, 1, 2, 3, 200] {
            let world = self.pose(0.0);
            self.context.set_transform(Transform::world(index), world).unwrap();
        }
    }

    fn change_material(&mut self) {
        let (diffuse, ambient, specular, emissive) =
            (self.tint(1.0), self.tint(1.0), self.tint(1.0), self.tint(0.3));
        let power = self.pick(&[0.0, 1.0, 6.5]);
        self.context.set_material(&Material { diffuse, ambient, specular, emissive, power });
    }

    fn change_lighting(&mut self) {
        use RenderState as R;
        self.set_one_of(
            &[R::LIGHTING, R::LOCAL_VIEWER, R::NORMALIZE_NORMALS, R::COLOR_VERTEX],
            &[true, false],
        );
        self.set_one_of(
            &[R::SPECULAR_ENABLE, R::INDEXED_VERTEX_BLEND_ENABLE],
            &[true, false, false],
        );
        let sources = [
            R::DIFFUSE_MATERIAL_SOURCE,
            R::AMBIENT_MATERIAL_SOURCE,
            R::SPECULAR_MATERIAL_SOURCE,
            R::EMISSIVE_MATERIAL_SOURCE,
        ];
        self.set_one_of(&sources, MaterialSource::ALL);
        self.set(R::AMBIENT, |this| Color(this.rng.u32(..) & 0x7f7f_7f7f));
        self.set(R::VERTEX_BLEND, |this| {
            if this.one_in(2) { this.pick(VertexBlend::ALL) } else { VertexBlend::Disable }
        });
        self.set(R::TWEEN_FACTOR, |this| this.within(0.0, 1.0));
        let odds = self.pick(&[1, 4, 4, 8]);
        for index in (0..9).map(|index| index * 1000) {
            let light = Light {
                kind: self.pick(LightType::ALL),
                diffuse: self.tint(0.7),
                specular: self.tint(0.7),
                ambient: self.tint(0.1),
                position: (self.vector(1.0) - Vec3::Z * 1.5).into(),
                direction: (self.vector(0.5) + Vec3::Z).into(),
                range: self.within(1.5, 6.0),
                falloff: self.within(0.0, 2.0),
                attenuation: [self.within(0.3, 1.0), self.within(0.0, 0.3), self.within(0.0, 0.1)],
                theta: self.within(0.2, 0.8),
                phi: self.within(0.9, 2.0),
            };
            let enable = self.one_in(odds);
            self.context.set_light(index, &light).unwrap();
            self.context.enable_light(index, enable).unwrap();
        }
    }

    fn texture(&mut self) -> Texture {
        let format = if self.one_in(4) { self.pick(Format::ALL) } else { Format::A8R8G8B8 };
        let [width, height, depth] = [(); 3].map(|()| self.pick(&[1, 3, 4, 4, 8, 8]));
        let shapes = [
            TextureDescriptor::new(width, height, format),
            TextureDescriptor::cube(width, format),
            TextureDescriptor::volume(width, height, depth, format),
        ];
        let shape = shapes[self.pick(&[0, 0, 0, 1, 2])];
        let descriptor = self.pick(&[shape, shape, shape.levels(0), shape.auto_mipmaps()]);
        let texture = self.context.create_texture(descriptor).unwrap();
        let levels = if descriptor.auto_mipmaps { 1 } else { texture.descriptor().levels };
        for (face, level) in
            CubeFace::ALL.into_iter().flat_map(|face| (0..levels).map(move |level| (face, level)))
        {
            let Some(mut bytes) = texture.to_bytes(face, level) else { break };
            self.fill_texels(format, &mut bytes);
            self.context
                .write_texture(&texture, TextureRegion::level(level).face(face), &bytes)
                .unwrap();
        }
        if self.one_in(8) {
            let key = ColorKey { low: 0, high: self.pick(&[0xff9f_9f9f, 0xbdef, 0x40]) };
            self.context.set_color_key(&texture, Some(key)).unwrap();
        }
        self.context.set_texture_lod(&texture, (texture.descriptor().width == 3).into()).unwrap();
        texture
    }

    fn fill_texels(&mut self, format: Format, bytes: &mut [u8]) {
        use Format::*;
        let width = match format {
            R16F | G16R16F | A16B16G16R16F => 2,
            R32F | G32R32F | A32B32G32R32F => 4,
            _ => 1,
        };
        for channel in bytes.chunks_mut(width) {
            let (number, byte) = (self.within(-0.2, 1.2), self.rng.u8(..));
            match width {
                2 => channel.copy_from_slice(&half::f16::from_f32(number).to_le_bytes()),
                4 => channel.copy_from_slice(&number.to_le_bytes()),
                _ => {
                    channel[0] = if format == A8R8G8B8 {
                        byte.saturating_add_signed(self.nudge.byte)
                    } else {
                        byte
                    }
                }
            }
        }
    }

    fn argument(&mut self) -> TextureArg {
        use TextureArg as A;
        let source = self.pick(&[
            A::TEXTURE,
            A::TEXTURE,
            A::TEXTURE,
            A::CURRENT,
            A::CURRENT,
            A::DIFFUSE,
            A::SPECULAR,
            A::TFACTOR,
            A::TEMP,
            A::CONSTANT,
        ]);
        self.pick(&[
            source,
            source,
            source,
            source,
            source.complement(),
            source.alpha_replicate(),
            source.complement().alpha_replicate(),
        ])
    }

    fn change_stages(&mut self) {
        use StageState as S;
        let palette = Palette::new([(); 256].map(|()| self.color()));
        self.context.set_current_palette(Some(&palette));
        self.set_one_of(
            &[RenderState::COLOR_KEY_ENABLE, RenderState::COLOR_KEY_BLEND_ENABLE],
            &[true, false],
        );
        self.set(RenderState::TEXTURE_PERSPECTIVE, |this| !this.one_in(6));
        let wraps =
            [RenderState::WRAP0, RenderState::WRAP1, RenderState::WRAP2, RenderState::WRAP3];
        wraps.into_iter().for_each(|wrap| {
            self.set(wrap, |this| {
                WrapFlags::from_bits_truncate(if this.one_in(6) { this.rng.u8(..) } else { 0 })
            })
        });
        let stages = self.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 4, 8]);
        for stage in 0..8 {
            self.set_stage(stage, S::COLOR_OP, |this| {
                if stage < stages { this.pick(&TextureOp::ALL[1..]) } else { TextureOp::Disable }
            });
            if stage >= stages {
                continue;
            }
            self.set_stage(stage, S::ALPHA_OP, |this| this.pick(TextureOp::ALL));
            for arg in [
                S::COLOR_ARG0,
                S::COLOR_ARG1,
                S::COLOR_ARG2,
                S::ALPHA_ARG0,
                S::ALPHA_ARG1,
                S::ALPHA_ARG2,
            ] {
                self.set_stage(stage, arg, Self::argument);
            }
            self.set_stage(stage, S::RESULT_ARG, |this| {
                if this.one_in(5) { TextureArg::TEMP } else { TextureArg::CURRENT }
            });
            self.set_stage(stage, S::CONSTANT, Self::color);
            for number in
                [S::BUMP_ENV_MAT00, S::BUMP_ENV_MAT01, S::BUMP_ENV_MAT10, S::BUMP_ENV_MAT11]
            {
                self.set_stage(stage, number, |this| this.within(-0.2, 0.2));
            }
            [S::BUMP_ENV_L_SCALE, S::BUMP_ENV_L_OFFSET]
                .into_iter()
                .for_each(|number| self.set_stage(stage, number, |this| this.within(0.0, 0.8)));
            self.set_stage(stage, S::TEX_COORD_INDEX, |this| TexCoordIndex {
                mode: if this.one_in(3) { this.pick(TexGen::ALL) } else { TexGen::PassThrough },
                index: this.pick(&[0, 0, 1, 1, 2, 7]),
            });
            self.set_stage(stage, S::TEXTURE_TRANSFORM_FLAGS, |this| {
                use TextureTransformFlags as T;
                let count = this.pick(&[
                    T::DISABLE,
                    T::DISABLE,
                    T::COUNT1,
                    T::COUNT2,
                    T::COUNT3,
                    T::COUNT4,
                ]);
                if this.one_in(3) { count.projected() } else { count }
            });
            let texture = (!self.one_in(12)).then(|| self.texture());
            self.context.set_texture(stage, texture.as_ref()).unwrap();
            self.change_sampler(stage);
        }
    }

    fn change_sampler(&mut self, stage: u32) {
        use SamplerState as S;
        for axis in [S::ADDRESS_U, S::ADDRESS_V, S::ADDRESS_W] {
            self.set_sampler(stage, axis, |this| {
                if this.one_in(2) { this.pick(AddressMode::ALL) } else { AddressMode::Wrap }
            });
        }
        for filter in [S::MAG_FILTER, S::MIN_FILTER, S::MIP_FILTER] {
            self.set_sampler(stage, filter, |this| {
                if this.one_in(2) { this.pick(Filter::ALL) } else { Filter::Linear }
            });
        }
        self.set_sampler(stage, S::BORDER_COLOR, Self::color);
        self.set_sampler(stage, S::MIP_MAP_LOD_BIAS, |this| {
            this.pick(&[0.0, 0.0, -0.7, 1.3, 2.6]) + this.nudge.level_of_detail
        });
        self.set_sampler(stage, S::MAX_MIP_LEVEL, |this| this.pick(&[0, 0, 0, 1, 9]));
        // With any other mip filter, where the taps lie is the device's choice.
        let has_levels =
            matches!(self.context.texture(stage), Ok(Some(it)) if it.descriptor().levels > 1);
        let is_ours =
            has_levels && self.context.sampler_state(stage, S::MIP_FILTER) == Ok(Filter::Point);
        self.set_sampler(stage, S::MAX_ANISOTROPY, |this| this.pick(&[1, 4, 16]));
        if !is_ours {
            self.context.set_sampler_state(stage, S::MAX_ANISOTROPY, 1).unwrap();
        }
        self.set_sampler(stage, S::SRGB_TEXTURE, |this| this.one_in(8));
    }

    fn change_texture_numbers(&mut self) {
        self.set(RenderState::TEXTURE_FACTOR, Self::color);
        for stage in 0..8 {
            let noise = Mat4::from_cols_array(&[(); 16].map(|()| self.within(-0.25, 0.25)));
            self.context
                .set_transform(
                    Transform::texture(stage),
                    Mat4::from_diagonal(Vec4::splat(0.8)) + noise,
                )
                .unwrap();
        }
    }

    fn change_fog(&mut self) {
        use RenderState as R;
        self.set_one_of(&[R::FOG_ENABLE, R::RANGE_FOG_ENABLE], &[true, false, false]);
        self.set_one_of(
            &[R::FOG_TABLE_MODE],
            &[FogMode::None, FogMode::None, FogMode::Exp, FogMode::Exp2, FogMode::Linear],
        );
        self.set_one_of(&[R::FOG_VERTEX_MODE], FogMode::ALL);
        self.set_one_of(&[R::FOG_START, R::FOG_END], &[0.1, 0.9, 2.1, 3.5]);
        self.set(R::FOG_DENSITY, |this| this.within(0.0, 0.8));
        self.set(R::FOG_COLOR, Self::color);
    }

    fn change_rasterizer(&mut self) {
        use RenderState as R;
        self.set_one_of(
            &[R::CULL_MODE],
            &[Cull::None, Cull::None, Cull::Clockwise, Cull::CounterClockwise],
        );
        self.set(R::FILL_MODE, |this| {
            if this.one_in(4) { this.pick(FillMode::ALL) } else { FillMode::Solid }
        });
        self.set(
            R::SHADE_MODE,
            |this| if this.one_in(5) { ShadeMode::Flat } else { ShadeMode::Gouraud },
        );
        self.set_one_of(
            &[R::LAST_PIXEL, R::POINT_SPRITE_ENABLE, R::POINT_SCALE_ENABLE],
            &[true, false],
        );
        self.set_one_of(&[R::POINT_SIZE], &[0.2, 1.0, 6.3]);
        self.set_one_of(&[R::POINT_SIZE_MAX], &[5.1, 14.2]);
        self.set_one_of(&[R::POINT_SCALE_B, R::POINT_SCALE_C], &[0.0, 3.0]);
        self.set(R::CLIP_PLANE_ENABLE, |this| if this.one_in(6) { this.rng.u32(..) } else { 0 });
        for index in 0..6 {
            let plane = self.vector(1.0).extend(self.within(0.3, 1.0));
            self.context.set_clip_plane(index, plane).unwrap();
        }
        self.set(R::SCISSOR_TEST_ENABLE, |this| this.one_in(8));
        let [left, top, right, bottom] = [-4, -4, 30, 30].map(|least| least + self.rng.i32(0..24));
        self.context.set_scissor_rect(Rect::new(left, top, right, bottom));
        let [x, y, width, height] = [0, 0, 24, 24].map(|least| least + self.rng.u32(..20));
        let cropped = Viewport {
            x,
            y,
            width,
            height,
            min_z: self.within(0.0, 0.4),
            max_z: self.within(0.2, 1.0),
        };
        let whole = Viewport::new(0, 0, SIZE, SIZE);
        let viewport = self.pick(&[whole, whole, whole, cropped]);
        self.context.set_viewport(viewport);
    }

    fn change_output(&mut self) {
        use RenderState as R;
        let mostly_passing =
            [Compare::ALL, &[Compare::LessEqual, Compare::NotEqual, Compare::Always].repeat(6)]
                .concat();
        self.set_one_of(&[R::Z_ENABLE, R::Z_WRITE_ENABLE], &[true, true, false]);
        self.set_one_of(&[R::Z_FUNC, R::STENCIL_FUNC, R::CCW_STENCIL_FUNC], &mostly_passing);
        self.set_one_of(&[R::DEPTH_BIAS], &[0.0, 0.0, 0.0, 0.0, 0.001, -0.1, 0.1]);
        self.set_one_of(&[R::SLOPE_SCALE_DEPTH_BIAS], &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 4.0]);
        self.set_one_of(
            &[R::ALPHA_TEST_ENABLE, R::STENCIL_ENABLE, R::SRGB_WRITE_ENABLE],
            &[true, false, false, false, false, false],
        );
        self.set_one_of(&[R::ALPHA_FUNC], Compare::ALL);
        self.set(R::ALPHA_REF, |this| this.color().0);
        self.set_one_of(
            &[R::ALPHA_BLEND_ENABLE, R::SEPARATE_ALPHA_BLEND_ENABLE, R::TWO_SIDED_STENCIL_MODE],
            &[true, false, false],
        );
        self.set_one_of(
            &[R::SRC_BLEND, R::DEST_BLEND, R::SRC_BLEND_ALPHA, R::DEST_BLEND_ALPHA],
            Blend::ALL,
        );
        self.set_one_of(&[R::BLEND_OP, R::BLEND_OP_ALPHA], BlendOp::ALL);
        self.set(R::BLEND_FACTOR, Self::color);
        self.set(R::COLOR_WRITE_ENABLE, |this| {
            ColorWrite::from_bits_truncate(if this.one_in(6) { this.rng.u8(..) } else { 15 })
        });
        let ops = [
            R::STENCIL_FAIL,
            R::STENCIL_Z_FAIL,
            R::STENCIL_PASS,
            R::CCW_STENCIL_FAIL,
            R::CCW_STENCIL_Z_FAIL,
            R::CCW_STENCIL_PASS,
        ];
        self.set_one_of(&ops, StencilOp::ALL);
        self.set_one_of(&[R::STENCIL_REF], &[0, 1, 2, 0x1ff]);
        self.set_one_of(&[R::STENCIL_MASK, R::STENCIL_WRITE_MASK], &[u32::MAX, 1]);
    }

    /// A random layout, over one stream or two.
    fn declaration(&mut self) -> VertexDeclaration {
        use DeclType::*;
        use DeclUsage as U;
        let exact = [Float3, Float3, Float3, Float4, Fixed3, Half4];
        let colors = [Color, Color, Color, Float4, UByte4N];
        let is_pretransformed = self.one_in(4);
        let mut fields = vec![if is_pretransformed {
            (self.pick(&[Float4, Fixed4]), U::PositionT, 0)
        } else {
            (self.pick(&exact), U::Position, 0)
        }];
        let optional: [(u32, &[DeclType], DeclUsage, u32); 12] = [
            (80, &[Float3, Float3, Short4N, Dec3N, Fixed3], U::Normal, 0),
            (80, &colors, U::Color, 0),
            (50, &colors, U::Color, 1),
            (40, &[Float1, Float2, Float3], U::BlendWeight, 0),
            (40, &[UByte4, Color, Float4], U::BlendIndices, 0),
            (30, &exact, U::Position, 1),
            (30, &exact, U::Normal, 1),
            (30, &[Float1], U::PointSize, 0),
            (90, &[Float1, Float2, Float2, Float3, Float4], U::TexCoord, 0),
            (80, &[Float2, Float3, Float4, Fixed2, Half2, Short2N, UShort4N], U::TexCoord, 1),
            (60, DeclType::ALL, U::TexCoord, 2),
            (60, &[Float2, Float3], U::TexCoord, 7),
        ];
        for (percent, kinds, usage, index) in optional {
            let field = (self.pick(kinds), usage, index);
            fields.extend((self.rng.u32(..100) < percent).then_some(field));
        }
        let (mut ends, streams) = ([0; 4], self.pick(&[[0, 0], [0, 0], [0, 3]]));
        let mut place = |(kind, usage, index): (DeclType, _, _)| {
            let stream =
                if usage == U::Position || usage == U::PositionT { 0 } else { self.pick(&streams) };
            ends[stream] += kind.size();
            VertexElement::new(stream as u32, ends[stream] - kind.size(), kind, usage, index)
        };
        VertexDeclaration::new(&fields.into_iter().map(&mut place).collect::<Vec<_>>()).unwrap()
    }

    fn element_value(&mut self, element: &VertexElement) -> Vec4 {
        match element.usage {
            DeclUsage::Position => (self.vector(1.2) * Vec3::new(1.0, 1.0, 0.5)).extend(0.5),
            DeclUsage::PositionT => {
                let place =
                    Vec2::new(self.within(-8.0, 56.0), self.within(-8.0, 56.0)) + self.nudge.pixels;
                place.extend(self.within(-0.1, 1.05)).extend(self.within(0.4, 1.5))
            }
            DeclUsage::Normal => (self.vector(0.6) - Vec3::Z * 0.4).extend(0.0),
            DeclUsage::Color => self.tint(1.0).into(),
            DeclUsage::BlendWeight => self.tint(0.5).into(),
            DeclUsage::BlendIndices => {
                let indices =
                    Vec4::from_array([(); 4].map(|()| self.pick(&[0.0, 1.0, 3.0, 200.0, 255.0])));
                if element.kind == DeclType::Color { indices / 255.0 } else { indices }
            }
            DeclUsage::PointSize => Vec4::splat(self.within(0.0, 9.0)),
            _ => Vec4::new(
                self.within(-0.4, 1.4),
                self.within(-0.4, 1.4),
                self.within(0.5, 1.4),
                self.within(0.5, 1.4),
            ),
        }
    }

    fn stream_bytes(
        &mut self,
        declaration: &VertexDeclaration,
        stream: u32,
        vertices: u32,
        stride: u32,
    ) -> Vec<u8> {
        let mut bytes = vec![0; (vertices * stride) as usize];
        for vertex in bytes.chunks_mut(stride as usize) {
            for element in declaration.elements().iter().filter(|element| element.stream == stream)
            {
                let encoded = encode(element.kind, self.element_value(element));
                vertex[element.offset as usize..][..element.kind.size() as usize]
                    .copy_from_slice(&encoded[..element.kind.size() as usize]);
            }
        }
        bytes
    }

    /// Draws new geometry, in any of the four ways.
    pub fn draw(&mut self) {
        let declaration = self.declaration();
        self.context.set_vertex_declaration(&declaration);
        let kind = if self.one_in(3) {
            self.pick(PrimitiveType::ALL)
        } else {
            self.pick(&PrimitiveType::ALL[3..])
        };
        let primitives = self.rng.u32(2..6);
        let vertices = kind.vertex_count(primitives) as u32 + 2;
        let mut first_stream = (Vec::new(), 0);
        for stream in [3, 0].into_iter().filter(|&stream| declaration.stride(stream) > 0) {
            let (stride, offset) = (
                declaration.stride(stream) + self.pick(&[0, 0, 0, 8, 3]),
                self.pick(&[0, 0, 4, 1]),
            );
            let bytes = self.stream_bytes(&declaration, stream, vertices, stride);
            let buffer = self
                .context
                .create_vertex_buffer_with(&[vec![0; offset], bytes.clone()].concat())
                .unwrap();
            if self.one_in(3) {
                self.context.write_vertex_buffer(&buffer, offset as u32, &bytes).unwrap();
            }
            self.context.set_stream_source(stream, Some(&buffer), offset as u32, stride).unwrap();
            first_stream = (bytes, stride);
        }
        let mut indices: Vec<u32> = (1..vertices).collect();
        self.rng.shuffle(&mut indices);
        let short: Vec<_> = indices.iter().map(|&index| index as u16).collect();
        let indices = if self.one_in(2) { Indices::from(&indices) } else { Indices::from(&short) };
        let (bytes, stride) = first_stream;
        match self.rng.u8(..4) {
            0 => self.context.draw_primitive_up(kind, primitives, &bytes, stride),
            1 => self.context.draw_indexed_primitive_up(kind, primitives, indices, &bytes, stride),
            2 => self.context.draw_primitive(kind, 2, primitives),
            _ => {
                let buffer = self.context.create_index_buffer_with(indices).unwrap();
                self.context.set_indices(Some(&buffer)).unwrap();
                self.context.draw_indexed_primitive(kind, -1, 1, primitives)
            }
        }
        .unwrap();
    }
}

/// At least the bytes of one element.
fn encode(kind: DeclType, value: Vec4) -> Vec<u8> {
    use DeclType::*;
    let shorts = |scale: f32, least: f32| {
        value
            .to_array()
            .map(|number| ((number.clamp(least, 1.0) * scale).round() as i32 as u16).to_le_bytes())
            .concat()
    };
    let ten_bits = |scale: f32| {
        (0..3)
            .map(|index| {
                ((value[index].clamp(-1.0, 1.0) * scale) as i32 as u32 & 0x3ff) << (10 * index)
            })
            .sum::<u32>()
    };
    match kind {
        Color => fixfn::Color::from_vec4(value).0.to_le_bytes().to_vec(),
        UByte4N => fixfn::Color::from_vec4(value).to_rgba().to_vec(),
        UByte4 => value.to_array().map(|number| number.round() as u8).to_vec(),
        Short2 | Short4 => shorts(2.0, -1.0),
        Short2N | Short4N => shorts(32767.0, -1.0),
        UShort2N | UShort4N => shorts(65535.0, 0.0),
        UDec3 => ten_bits(2.0).to_le_bytes().to_vec(),
        Dec3N => ten_bits(511.0).to_le_bytes().to_vec(),
        Half2 | Half4 => {
            value.to_array().map(|number| half::f16::from_f32(number).to_le_bytes()).concat()
        }
        Fixed1 | Fixed2 | Fixed3 | Fixed4 => {
            value.to_array().map(|number| mobile::to_fixed(number).to_le_bytes()).concat()
        }
        _ => value.to_array().map(f32::to_le_bytes).concat(),
    }
}
