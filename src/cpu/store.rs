//! What the CPU reference keeps between draws: targets, depth buffers and decoded textures.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;
use glam::Vec4;

use super::surface::{DepthStencil, Surface};
use crate::base::error::{Checked, ErrorKind};
use crate::frame::{Event, Frame};
use crate::normalize::{Cascade, Srgb};
use crate::picture::Image;
use crate::resource::{
    Decoding, DepthStorage, Id, TexelData, Texels, TextureSnapshot, TextureSurface, Watch, Write,
};
use crate::state::{DepthBuffer, State, TargetInfo};
use crate::types::{srgb_decode, to_unorm8};

/// The decodings of one texture that are kept: one for each palette or sRGB setting in use.
const MOST_DECODINGS: usize = 4;

/// The levels of each face. A multisampled target has a face for each sample.
type Faces = Arc<Vec<Vec<Texels>>>;

#[derive(Default)]
pub(super) struct Store {
    pub main: Option<(Id, TargetInfo)>,
    main_color: Faces,
    textures: Textures,
    pub depths: Depths,
}

#[derive(Default)]
pub(super) struct Depths {
    main: DepthPlanes,
    others: HashMap<(Id, u32), (Watch, DepthPlanes)>,
}

impl Depths {
    pub fn get(&mut self, buffer: DepthBuffer) -> &mut DepthPlanes {
        let DepthBuffer::Other(DepthStorage { name, watch, size, samples }) = buffer else {
            return &mut self.main;
        };
        &mut self.others.entry(name).or_insert_with(|| (watch, DepthPlanes::new(size, samples))).1
    }
}

#[derive(Clone, Default)]
pub(super) struct DepthPlanes {
    width: u32,
    /// One for each sample.
    planes: Vec<Vec<DepthStencil>>,
}

impl DepthPlanes {
    /// Of a multisampled source, only the depth of the first sample is copied.
    pub fn copy_from(&mut self, source: Self) {
        let [first, _, ..] = &source.planes[..] else { return *self = source };
        for plane in &mut self.planes {
            plane.iter_mut().zip(first).for_each(|(to, from)| to.depth = from.depth);
        }
    }

    fn new([width, height]: [u32; 2], samples: u32) -> Self {
        Self {
            width,
            planes: vec![
                vec![DepthStencil::default(); (width * height) as usize];
                samples as usize
            ],
        }
    }
}

#[derive(Default)]
struct Textures(HashMap<Id, (Watch, Vec<Decoded>)>);

struct Decoded {
    decoding: Decoding,
    version: u64,
    faces: Faces,
    mips_are_stale: bool,
}

/// Refuses a frame that samples a texture whose texels only the host's GPU has.
pub(crate) fn check_texels(frame: &Frame) -> Checked {
    frame.replay(|state, event| {
        let is_missing = |(stage, bound): (usize, &Option<TextureSnapshot>)| {
            bound.as_ref().is_some_and(|bound| {
                bound.descriptor().external
                    && bound.version() == 0
                    && Cascade::new(state).samples(stage)
            })
        };
        let fails =
            matches!(event, Event::Draw(_)) && state.textures.iter().enumerate().any(is_missing);
        if fails { Err(ErrorKind::NoTexels) } else { Ok(()) }
    })
}

impl Store {
    pub fn begin(&mut self, frame: &Frame) {
        self.textures.0.retain(|_, (watch, _)| watch.is_alive());
        self.depths.others.retain(|_, (watch, _)| watch.is_alive());
        if self.main.replace((frame.context, frame.target)) != Some((frame.context, frame.target)) {
            let TargetInfo { width, height, samples, has_alpha, .. } = frame.target;
            let pixels =
                vec![[0, 0, 0, if has_alpha { 0 } else { 255 }]; (width * height) as usize];
            let plane = Texels { size: [width, height, 1], data: TexelData::Bytes(pixels) };
            self.main_color = Arc::new(vec![vec![plane]; samples as usize]);
            self.depths.main = DepthPlanes::new([width, height], samples);
        }
    }

    /// What a copy reads from a surface.
    pub fn source(&mut self, surface: Option<&TextureSurface>) -> Cow<'_, Texels> {
        match surface {
            Some(surface) => resolved(
                &self.textures.get(&surface.snapshot, Decoding::plain(&surface.snapshot)).faces,
                Some(surface),
            ),
            None => resolved(&self.main_color, None),
        }
    }

    /// A surface, without bringing it up to date. The main target must have been drawn to.
    pub fn picture(&self, surface: Option<&TextureSurface>) -> Image {
        let picture = |faces| resolved(faces, surface).into_owned().into_image();
        let Some(surface) = surface else { return picture(&self.main_color) };
        let decodings =
            self.textures.0.get(&surface.snapshot.texture.id()).map_or(&[][..], |entry| &entry.1);
        match decodings.iter().find(|decoded| decoded.decoding.is_drawn) {
            Some(drawn) => surface.with_unfinished_writes(picture(&drawn.faces), drawn.version),
            None => surface.written_picture(),
        }
    }

    /// One sample of each pixel of a surface, and of a depth buffer.
    pub fn surface(
        &mut self,
        surface: Option<&TextureSurface>,
        depth: Option<DepthBuffer>,
        sample: usize,
    ) -> Surface<'_> {
        let texels = match surface {
            Some(TextureSurface { snapshot, face, level }) => {
                let decoded = self.textures.get(snapshot, Decoding::plain(snapshot));
                decoded.mips_are_stale = true;
                &mut Arc::make_mut(&mut decoded.faces)[*face as usize + sample][*level as usize]
            }
            None => &mut Arc::make_mut(&mut self.main_color)[sample][0],
        };
        let TexelData::Bytes(color) = &mut texels.data else {
            unreachable!("every renderable format decodes to bytes")
        };
        let depth = depth.map(|depth| self.depths.get(depth));
        let (depth_width, depth_stencil) =
            depth.map_or((0, &mut [][..]), |depth| (depth.width, &mut depth.planes[sample]));
        Surface { top: 0, width: texels.size[0], color, depth_width, depth_stencil }
    }

    /// Applies a snapshot's last write, even if that has been done before.
    pub fn write(&mut self, snapshot: &TextureSnapshot) {
        let decodings = self
            .textures
            .0
            .get_mut(&snapshot.texture.id())
            .into_iter()
            .flat_map(|entry| &mut entry.1);
        for drawn in decodings.filter(|decoded| decoded.decoding.is_drawn) {
            drawn.version = drawn.version.min(snapshot.version() - 1);
        }
        self.textures.get(snapshot, Decoding::plain(snapshot));
    }

    /// The levels of each face, as a stage samples them.
    pub fn texels(&mut self, state: &State, snapshot: &TextureSnapshot, srgb: Srgb) -> Faces {
        let decoding =
            Decoding::sampled(snapshot, state.palette.as_ref(), srgb == Srgb::BeforeFiltering);
        let Decoded { faces, mips_are_stale, .. } = self.textures.get(snapshot, decoding);
        if std::mem::take(mips_are_stale) && snapshot.descriptor().auto_mipmaps {
            for levels in Arc::make_mut(faces) {
                for level in 1..levels.len() {
                    levels[level] = levels[level - 1].halved();
                }
            }
        }
        faces.clone()
    }
}

/// A surface among the faces of its texture, with the mean of each pixel's samples.
fn resolved<'a>(faces: &'a [Vec<Texels>], surface: Option<&TextureSurface>) -> Cow<'a, Texels> {
    let samples = match surface {
        Some(surface) if surface.snapshot.descriptor().samples == 1 => {
            return Cow::Borrowed(&faces[surface.face as usize][surface.level as usize]);
        }
        None if faces.len() == 1 => return Cow::Borrowed(&faces[0][0]),
        _ => faces,
    };
    let size @ [width, height, _] = samples[0][0].size;
    let pixel = |index| {
        let sum: Vec4 =
            samples.iter().map(|plane| plane[0].get([index % width, index / width, 0])).sum();
        to_unorm8(sum / samples.len() as f32)
    };
    Cow::Owned(Texels { size, data: TexelData::Bytes((0..width * height).map(pixel).collect()) })
}

impl Textures {
    /// A texture with every write that the snapshot has seen.
    fn get(&mut self, snapshot: &TextureSnapshot, decoding: Decoding) -> &mut Decoded {
        let (_, all) = self
            .0
            .entry(snapshot.texture.id())
            .or_insert_with(|| (snapshot.texture.watch(), Vec::new()));
        let known = all
            .iter()
            .position(|decoded| decoded.decoding == decoding)
            .map(|index| all.remove(index));
        let decoded = known
            .and_then(|known| known.updated(snapshot))
            .unwrap_or_else(|| Decoded::new(snapshot, decoding));
        if all.len() >= MOST_DECODINGS {
            all.remove(usize::from(all[0].decoding.is_drawn));
        }
        all.push_mut(decoded)
    }
}

impl Decoded {
    fn new(snapshot: &TextureSnapshot, decoding: Decoding) -> Self {
        let decode = |&face| {
            let levels = Texels::decode_face(snapshot, face, decoding.palette.as_ref());
            if decoding.srgb {
                levels.iter().map(|level| level.mapped(srgb_decode)).collect()
            } else {
                levels
            }
        };
        let (descriptor, faces) = (snapshot.descriptor(), snapshot.descriptor().faces());
        let faces =
            faces.iter().cycle().take(faces.len() * descriptor.samples as usize).map(decode);
        Self {
            faces: Arc::new(faces.collect()),
            decoding,
            version: snapshot.version(),
            mips_are_stale: false,
        }
    }

    /// Brings it to a snapshot by the writes in between, if they can do that.
    fn updated(mut self, snapshot: &TextureSnapshot) -> Option<Self> {
        let (Decoding { palette, srgb, is_drawn }, descriptor) =
            (&self.decoding, snapshot.descriptor());
        if self.version == snapshot.version() || *is_drawn && self.version > snapshot.version() {
            return Some(self);
        }
        // Mip levels are filtered down before they are decoded from sRGB.
        let writes = snapshot
            .contents
            .history
            .since(self.version)
            .filter(|_| !(*srgb && descriptor.auto_mipmaps))?;
        for Write { area, bytes, .. } in writes {
            let texels = Texels::decode(descriptor.format, area.size, &bytes, palette.as_ref());
            let texels = if *srgb { texels.mapped(srgb_decode) } else { texels };
            Arc::make_mut(&mut self.faces)[area.face as usize][area.level as usize]
                .overwrite(&area, &texels);
        }
        Some(Self { version: snapshot.version(), mips_are_stale: true, ..self })
    }
}
