//! How varyings travel from the vertex shader to the fragment shader.
//!
//! Inside either shader each is a `vec4f`. Between them go only the components that are read,
//! packed into as few locations as they fit.

use super::text::emit;
use super::writer::Writer;
use crate::base::limits::STAGES;
use crate::normalize::VaryingSet;

bitflags::bitflags! {
    /// Components of a varying.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) struct Lanes: u8 {
        const X = 1;
        const Y = 2;
        const Z = 4;
        const W = 8;
    }
}

/// The components of the varying that `depth_varying` makes.
impl Lanes {
    pub const FOG: Self = Self::X;
    pub const DEPTH: Self = Self::Y.union(Self::Z);
    pub const CLIP_W: Self = Self::Z;
    pub const EDGE_SLOPE: Self = Self::W;

    fn count(self) -> usize {
        self.bits().count_ones() as usize
    }

    fn swizzle(self) -> String {
        let letters: String = self.iter_names().map(|(name, _)| name.to_lowercase()).collect();
        if self.is_all() { String::new() } else { format!(".{letters}") }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub set: VaryingSet,
    pub coordinates: [Lanes; STAGES],
    pub depth: Lanes,
    /// Positions have a w of 1, and perspective comes from a varying of rhw.
    pub is_weighted: bool,
    /// The rasterizer is told that it need not correct for perspective.
    pub is_linear: bool,
    /// The rasterizer takes the colours of each triangle's first vertex.
    pub is_flat: bool,
    /// Depth is interpolated, and the fragment shader runs, at each sample.
    pub is_per_sample: bool,
}

const LINEAR: &str = "@interpolate(linear) ";
const PER_SAMPLE: &str = "@interpolate(perspective, sample) ";
const FROM_FIRST: &str = "@interpolate(flat, first) ";
const FROM_EITHER: &str = "@interpolate(flat, either) ";

/// Some components of a varying that travel together.
struct Piece {
    /// What the fragment shader calls it.
    name: String,
    varying: String,
    lanes: Lanes,
}

/// One location, with up to four components that are interpolated alike.
struct Slot {
    interpolation: &'static str,
    pieces: Vec<Piece>,
}

impl Slot {
    fn name(&self) -> String {
        self.pieces.iter().map(|piece| &*piece.name).collect::<Vec<_>>().join("_and_")
    }

    fn width(&self) -> usize {
        self.pieces.iter().map(|piece| piece.lanes.count()).sum()
    }

    fn wgsl_type(&self) -> &'static str {
        ["f32", "vec2f", "vec3f", "vec4f"][self.width() - 1]
    }

    fn is_flat(&self) -> bool {
        [FROM_FIRST, FROM_EITHER].contains(&self.interpolation)
    }

    /// Each piece as a `vec4f`, with 0 for the components that it lacks.
    fn widened(&self) -> impl Iterator<Item = (&Piece, String)> {
        let (slot, mut letters) = (format!("in.{}", self.name()), "xyzw".chars());
        self.pieces.iter().map(move |piece| {
            let component = |lane| match piece.lanes.contains(lane).then(|| letters.next()) {
                Some(Some(letter)) if self.width() > 1 => format!("{slot}.{letter}"),
                Some(_) => slot.clone(),
                None => "0.0".into(),
            };
            let components: Vec<_> = Lanes::all().iter().map(component).collect();
            let is_whole = piece.lanes.is_all();
            (
                piece,
                if is_whole { slot.clone() } else { format!("vec4f({})", components.join(", ")) },
            )
        })
    }
}

/// Clip planes travel four to a varying.
pub(super) fn clip_groups(set: VaryingSet) -> std::ops::Range<usize> {
    0..usize::from(set.clip_planes).div_ceil(4)
}

impl Link {
    /// Each varying, and those of its components that the fragment shader reads.
    pub(super) fn varyings(&self) -> Vec<(String, Lanes)> {
        let set = self.set;
        let fixed = [
            (set.diffuse, "diffuse", Lanes::all()),
            (set.specular, "specular", Lanes::all()),
            (set.texture_factor, "factor", Lanes::all()),
            (set.depth, "depth", self.depth),
        ];
        let fixed =
            fixed.into_iter().filter(|it| it.0).map(|(_, name, lanes)| (name.into(), lanes));
        let planes = clip_groups(set).map(|group| (format!("clip_distances{group}"), Lanes::all()));
        let stages =
            set.stages().map(|stage| (format!("coordinates{stage}"), self.coordinates[stage]));
        fixed.chain(planes).chain(stages).collect()
    }

    /// Each piece goes to the first location that has room for it.
    fn slots(&self) -> Vec<Slot> {
        let smooth = if self.is_linear { LINEAR } else { "" };
        let mut slots: Vec<Slot> = Vec::new();
        let mut place = |name: &str, varying: &str, lanes: Lanes, interpolation| {
            let piece = Piece { name: name.into(), varying: varying.into(), lanes };
            let fits =
                |it: &Slot| it.interpolation == interpolation && it.width() + lanes.count() <= 4;
            match slots.iter_mut().find(|slot| fits(slot)) {
                Some(slot) => slot.pieces.push(piece),
                None => slots.push(Slot { interpolation, pieces: vec![piece] }),
            }
        };
        if self.is_weighted {
            place("rhw", "rhw", Lanes::X, smooth);
        }
        for (name, lanes) in self.varyings().iter().filter(|(_, lanes)| !lanes.is_empty()) {
            match &**name {
                "factor" => place(name, name, *lanes, FROM_EITHER),
                "diffuse" if self.is_flat => place(name, name, *lanes, FROM_FIRST),
                "specular" if self.is_flat => {
                    place("specular_rgb", name, *lanes - Lanes::W, FROM_FIRST);
                    place("specular_alpha", name, Lanes::W, smooth);
                }
                "depth" if self.is_per_sample => place(name, name, *lanes, PER_SAMPLE),
                _ => place(name, name, *lanes, smooth),
            }
        }
        slots
    }

    /// Declares the structure between the two entry points.
    pub(super) fn declare(&self, w: &mut Writer, name: &str, position: &str) {
        emit!(w, "struct {name} {{");
        emit!(w, "{position}@builtin(position) position: vec4f,");
        for (location, slot) in self.slots().iter().enumerate() {
            emit!(
                w,
                "@location({location}) {}{}: {},",
                slot.interpolation,
                slot.name(),
                slot.wgsl_type()
            );
        }
        w.close();
    }

    /// Fills `sent` from the varyings in `out`.
    pub(super) fn send(&self, w: &mut Writer) {
        for slot in self.slots() {
            let value = |Piece { varying, lanes, .. }: &Piece| match &**varying {
                "rhw" => "out.rhw".into(),
                _ if self.is_weighted && !slot.is_flat() => {
                    format!("weighted(out.{varying}, out.rhw){}", lanes.swizzle())
                }
                _ => format!("out.{varying}{}", lanes.swizzle()),
            };
            match &slot.pieces.iter().map(value).collect::<Vec<String>>()[..] {
                [only] => emit!(w, "sent.{} = {only};", slot.name()),
                values => {
                    emit!(w, "sent.{} = {}({});", slot.name(), slot.wgsl_type(), values.join(", "))
                }
            }
        }
    }

    /// Declares each varying, by its name, from `in`.
    pub(super) fn receive(&self, w: &mut Writer) {
        for slot in self.slots() {
            for (Piece { name, varying, .. }, mut value) in slot.widened() {
                if self.is_weighted && !slot.is_flat() && name != "rhw" {
                    value = format!("unweighted({value}, rhw.x)");
                }
                match &**varying {
                    "diffuse" | "specular" => emit!(w, "let {name} = saturate({value});"),
                    _ => emit!(w, "let {name} = {value};"),
                }
            }
        }
        if self.is_flat && self.set.specular {
            emit!(w, "let specular = flat_specular(specular_rgb, specular_alpha.a);");
        }
    }
}
