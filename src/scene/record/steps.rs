//! Writing a frame's steps and state changes as calls.

use foldhash::{HashMap, HashSet};

use super::script::{Script, edges, float, floats, say};
use super::surfaces::faces_and_levels;
use crate::base::error::{Checked, check_limit};
use crate::base::limits::MAX_SCENE_BYTES;
use crate::dialect::{Dialect, Place, Table};
use crate::frame::{Action, Clear, Frame, Geometry};
use crate::picture::Image;
use crate::resource::Surface;
use crate::scene::parse::{DIALECTS, VERSION};
use crate::sdk::{d3d9, extended, name_of};
use crate::state::{Change, DepthBinding, RenderState, Spelling, State};
use crate::types::{Light, LightType, Quirks, Slot, Transform, VertexDeclaration, Viewport};

impl<'a> Script<'a> {
    #[expect(clippy::mutable_key_type, reason = "a surface hashes by its identity")]
    pub fn write(frame: &Frame, earlier_pictures: &'a HashMap<Surface, Image>) -> Checked<String> {
        let mut script = Self {
            text: String::new(),
            state: State::new(frame.target, Quirks::empty()),
            is_extended: false,
            textures: HashMap::default(),
            depths: HashMap::default(),
            earlier_pictures,
            buffers: HashSet::default(),
            names: 0,
        };
        script.paint(&Surface::MAIN);
        if let Some(ramp) = &frame.gamma_ramp {
            script.block("SetGammaRamp".into(), ramp.as_flattened().iter().map(u16::to_string), 16);
        }
        for (changes, action) in frame.steps() {
            changes.for_each(|change| script.change(change));
            match (action, script.state.declaration.clone()) {
                (Action::Load(state), _) => script.load(state),
                (Action::Clear(clear), _) => script.clear(clear),
                (Action::Transfer(transfer), _) => script.transfer(transfer),
                (Action::Draw(draw), Some(declaration)) => {
                    Geometry::new(&frame.log, draw, &declaration.0)
                        .run()
                        .for_each(|it| script.draw(it))
                }
                (Action::Draw(_), None) => {}
            }
            check_limit("the size of the scene", script.text.len() as u64, MAX_SCENE_BYTES)?;
        }

        script.change(&Change::Tally(None));
        let dialect =
            DIALECTS.iter().find(|entry| entry.0 == Dialect::Extended && script.is_extended);
        let dialect = dialect.map_or(String::new(), |(_, names)| format!("Dialect {}\n", names[0]));
        let alpha = if frame.target.has_alpha { "" } else { " NO_ALPHA" };
        let depth = if frame.target.has_depth { "" } else { " NO_DEPTH" };
        let samples = if frame.target.samples > 1 { " MULTISAMPLED" } else { "" };
        Ok(format!(
            "Scene {VERSION}\n{dialect}Target {} {}{alpha}{depth}{samples}\n{}",
            frame.width(),
            frame.height(),
            script.text
        ))
    }

    pub fn load(&mut self, state: &State) {
        let fresh = State {
            tally: self.state.tally.clone(),
            ..State::new(state.main_target, self.state.quirks)
        };
        if self.state != fresh {
            say!(self, "Reset");
            self.state = fresh;
        }
        let changes = [
            Change::Quirks(state.quirks),
            Change::Target(state.target.clone()),
            Change::Depth(state.depth.clone()),
            Change::Tally(state.tally.clone()),
        ]
        .into_iter()
        .chain(state.to_changes());
        changes
            .filter(|change| !change.is_buffer_binding())
            .for_each(|change| self.change(&change));
    }

    pub fn change(&mut self, change: &Change) {
        match change {
            Change::Texture(_, Some(snapshot)) => self.update_texture(snapshot),
            Change::Target(Some(target)) => self.update_texture(&target.snapshot),
            Change::Tally(tally) if self.state.tally.is_some() && self.state.tally != *tally => {
                say!(self, "EndQuery query")
            }
            _ => {}
        }
        if !self.state.apply(change) {
            return;
        }
        match *change {
            Change::Render { state, value } => {
                self.set_state(Place(Table::Render, state), "SetRenderState".into(), value)
            }
            Change::Stage { stage, state, value } => self.set_state(
                Place(Table::Stage, state),
                format!("SetTextureStageState {stage}"),
                value,
            ),
            Change::Sampler { stage, state, value } => self.set_state(
                Place(Table::Sampler, state),
                format!("SetSamplerState {stage}"),
                value,
            ),
            Change::Texture(stage, ref snapshot) => {
                say!(self, "SetTexture {stage} {}", self.texture_name(snapshot.as_ref()))
            }
            Change::Palette(ref palette) => {
                say!(self, "SetCurrentTexturePalette {}", self.palette_number(palette.as_ref(), 0))
            }
            Change::Transform(slot, matrix) => say!(
                self,
                "SetTransform {} {{ {} }}",
                transform_name(slot),
                floats(matrix.to_cols_array())
            ),
            Change::Material(material) => {
                say!(self, "SetMaterial {{ {} }}", floats(bytemuck::cast::<_, [f32; 17]>(material)))
            }
            Change::Light(index, light) => self.set_light(index, &light),
            Change::LightEnable(index, enable) => {
                say!(self, "LightEnable {index} {}", Spelling::Bool.spell(enable.into()))
            }
            Change::ClipPlane(index, plane) => {
                say!(self, "SetClipPlane {index} {{ {} }}", floats(plane.to_array()))
            }
            Change::Viewport(Viewport { x, y, width, height, min_z, max_z }) => {
                say!(self, "SetViewport {x} {y} {width} {height} {}", floats([min_z, max_z]));
            }
            Change::Scissor(rect) => say!(self, "SetScissorRect {}", edges(rect)),
            Change::Declaration(ref declaration) => self.set_declaration(declaration.as_ref()),
            Change::Depth(DepthBinding::Surface(ref depth)) => {
                say!(self, "SetDepthStencilSurface {}", self.depth_name(depth))
            }
            Change::Depth(_) => say!(self, "SetDepthStencilSurface NULL"),
            Change::Tally(Some(_)) => say!(self, "BeginQuery query"),
            Change::Target(ref target) => {
                let name = self.texture_name(target.as_ref().map(|target| &target.snapshot));
                say!(self, "SetRenderTarget {name}{}", faces_and_levels(&[target.as_ref()]));
                // The call resets these two, and the frame may not have.
                let (target, kept) = (
                    self.state.target_info(),
                    [Change::Viewport(self.state.viewport), Change::Scissor(self.state.scissor)],
                );
                (self.state.viewport, self.state.scissor) =
                    (Viewport::new(0, 0, target.width, target.height), target.rect());
                kept.iter().for_each(|change| self.change(change));
            }
            Change::Quirks(quirks) => {
                let names: Vec<_> = quirks.iter_names().map(|(name, _)| name).collect();
                say!(
                    self,
                    "Quirks {}",
                    if names.is_empty() { "0".into() } else { names.join("|") }
                );
            }
            Change::Stream(..) | Change::Indices(_) | Change::Tally(None) => {}
        }
    }

    /// Slots without a name hold only what another dialect's getters give back.
    fn set_state(&mut self, place @ Place(table, slot): Place, call: String, value: u32) {
        let added = name_of(extended::NAMES, "D3DRENDERSTATE_", slot.into())
            .filter(|_| table == Table::Render);
        self.is_extended |= added.is_some();
        if let Some(name) = added.or_else(|| name_of(d3d9::NAMES, table.prefix(), slot.into())) {
            say!(self, "{call} {name} {}", place.spelling().spell(value));
        }
    }

    fn set_light(&mut self, index: u32, light: &Light) {
        let Light {
            kind,
            diffuse,
            specular,
            ambient,
            position,
            direction,
            range,
            falloff,
            attenuation,
            theta,
            phi,
        } = *light;
        let kind =
            if kind == LightType::None { kind.number().to_string() } else { kind.to_string() };
        let numbers = [
            &diffuse[..],
            &specular,
            &ambient,
            &position,
            &direction,
            &[range, falloff],
            &attenuation,
            &[theta, phi],
        ]
        .concat();
        say!(self, "SetLight {index} {kind} {{ {} }}", floats(numbers));
    }

    fn set_declaration(&mut self, declaration: Option<&VertexDeclaration>) {
        let Some(declaration) = declaration else { return };
        if let Some(fvf) = declaration.fvf() {
            return say!(self, "SetFVF {fvf}");
        }
        say!(self, "SetVertexDeclaration {{");
        for element in declaration.elements() {
            self.is_extended |= element.kind.number() > d3d9::D3DDECLTYPE_UNUSED;
            say!(
                self,
                "  {} {} {} {} {}",
                element.stream,
                element.offset,
                element.kind,
                element.usage,
                element.usage_index
            );
        }
        say!(self, "}}");
    }

    /// The frame holds the colour as it is stored, so it must not be encoded again.
    fn clear(&mut self, clear: &Clear) {
        let encodes = self
            .state
            .current(&Change::Render { state: RenderState::SRGB_WRITE_ENABLE.slot(), value: 0 });
        self.change(&Change::Render { state: RenderState::SRGB_WRITE_ENABLE.slot(), value: 0 });
        let flags = Spelling::Names("D3DCLEAR_", &[1, 2, 4]).spell(clear.flags.bits());
        let rect = if clear.rect == self.state.crop() {
            String::new()
        } else {
            format!(" {{ {} }}", edges(clear.rect))
        };
        say!(
            self,
            "Clear {flags} {:#010x} {} {}{rect}",
            clear.color.0,
            float(clear.depth),
            clear.stencil
        );
        self.change(&encodes);
    }
}

fn transform_name(slot: Slot) -> String {
    let number = Transform(slot).number();
    name_of(d3d9::NAMES, "D3DTS_", number)
        .unwrap_or_else(|| format!("D3DTS_WORLDMATRIX({})", number - d3d9::D3DTS_WORLD))
}
