//! Where each of a dialect's numbers leads. The SDKs' names say so: `D3DMRS_ZFUNC` is `D3DRS_ZFUNC`.

use std::sync::LazyLock;

use super::Dialect;
use crate::base::error::ErrorKind;
use crate::sdk::{d3d7, d3d9, extended, group, name_of};
use crate::state::{RENDER_STATES, SAMPLER_STATES, STAGE_STATES, Spelling};
use crate::types::{Format, IndexFormat, Transform};

/// The enumerations in which a value that Direct3D 9 names, and a dialect does not, is a mistake.
/// In the others such a value has a meaning in every dialect: a high filter is linear, say.
const STRICT_PREFIXES: [&str; 8] = [
    "D3DTOP_",
    "D3DTA_",
    "D3DTSS_TCI_",
    "D3DTTFF_",
    "D3DTADDRESS_",
    "D3DBLEND_",
    "D3DVBF_",
    "D3DWRAPCOORD_",
];

/// One of the three tables of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Table {
    Render,
    Stage,
    Sampler,
}

impl Table {
    pub const fn setter(self) -> &'static str {
        match self {
            Self::Render => "SetRenderState",
            Self::Stage => "SetTextureStageState",
            Self::Sampler => "SetSamplerState",
        }
    }

    pub const fn prefix(self) -> &'static str {
        match self {
            Self::Render => "D3DRS_",
            Self::Stage => "D3DTSS_",
            Self::Sampler => "D3DSAMP_",
        }
    }
}

/// A slot of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(pub Table, pub u8);

impl Place {
    pub fn spelling(self) -> Spelling {
        let states = match self.0 {
            Table::Render => &RENDER_STATES,
            Table::Stage => &STAGE_STATES,
            Table::Sampler => &SAMPLER_STATES,
        };
        states
            .iter()
            .find(|state| state.number == u32::from(self.1))
            .map_or(Spelling::Number, |state| state.spelling)
    }
}

pub(super) struct Route {
    pub place: Place,
    /// The values that the dialect lacks: a mask, the bits under it, and Direct3D 9's name for them.
    lacking: Vec<(u32, u32, String)>,
}

/// Indexed by a dialect's numbers.
pub(super) struct Routes {
    states: [Vec<Option<Route>>; 3],
    formats: Vec<(u32, u32)>,
}

impl Routes {
    #[inline]
    pub fn find(&self, table: Table, number: u32) -> Option<&Route> {
        self.states[table as usize].get(number as usize)?.as_ref()
    }

    fn new(dialect: Dialect) -> Self {
        let names = dialect.names()[0];
        let states = [Table::Render, Table::Stage, Table::Sampler].map(|table| {
            let prefix = dialect.prefix(table.prefix());
            let added = group(extended::NAMES, "D3DRENDERSTATE_")
                .filter(|_| dialect == Dialect::Extended && table == Table::Render);
            let mut routes = Vec::new();
            for (name, number) in group(names, &prefix).chain(added) {
                routes.resize_with(routes.len().max(number as usize + 1), || None);
                routes[number as usize] = Some(Route::new(dialect, place_of(table, name, number)));
            }
            routes
        });
        let prefix = dialect.prefix("D3DFMT_");
        let formats = group(names, &prefix)
            .filter_map(|(name, number)| Some((number, number_of(d3d9::NAMES, "D3DFMT_", name)?)));
        Self { states, formats: formats.collect() }
    }

    /// Direct3D 9's number for a format.
    pub fn format_number(&self, number: u32) -> Option<u32> {
        self.formats.iter().find(|format| format.0 == number).map(|format| format.1)
    }
}

fn number_of(names: crate::sdk::Names, prefix: &str, wanted: &str) -> Option<u32> {
    group(names, prefix).find(|(name, _)| *name == wanted).map(|(_, number)| number)
}

/// The slot of Direct3D 9's state of that name. A state that it lacks keeps its own number.
fn place_of(table: Table, name: &str, own_number: u32) -> Place {
    let in_table =
        |table: Table| Some(Place(table, number_of(d3d9::NAMES, table.prefix(), name)? as u8));
    let known = match table {
        Table::Render => in_table(table).or(number_of(d3d7::NAMES, "D3DRENDERSTATE_", name)
            .map(|number| Place(table, number as u8))),
        Table::Stage | Table::Sampler => in_table(table).or(in_table(Table::Sampler)),
    };
    known.unwrap_or(Place(table, own_number as u8))
}

impl Route {
    fn new(dialect: Dialect, place: Place) -> Self {
        let mut lacking = Vec::new();
        if let Spelling::Names(prefix, masks) = place.spelling()
            && STRICT_PREFIXES.contains(&prefix)
        {
            for (name, value) in group(d3d9::NAMES, prefix) {
                let mask = masks.iter().find(|&mask| value & !mask == 0);
                if let Some(&mask) = mask.filter(|_| {
                    name_of(dialect.names()[0], &dialect.prefix(prefix), value).is_none()
                }) {
                    lacking.push((mask, value, format!("{prefix}{name}")));
                }
            }
        }
        Self { place, lacking }
    }

    #[inline]
    pub fn lacking_name(&self, value: u32) -> Option<&str> {
        self.lacking.iter().find(|(mask, bits, _)| value & mask == *bits).map(|(.., name)| &**name)
    }
}

impl Dialect {
    pub(super) fn routes(self) -> &'static Routes {
        macro_rules! once {
            ($($dialect:ident),*) => {
                match self {$(Self::$dialect => {
                    static ROUTES: LazyLock<Routes> = LazyLock::new(|| Routes::new(Dialect::$dialect));
                    &ROUTES
                })*}
            };
        }
        once!(D3d9, D3d8, D3d7, Mobile, Extended)
    }

    pub(super) fn lacks_state(self, table: Table, number: u32) -> ErrorKind {
        let kind = ["render state", "texture stage state", "sampler state"][table as usize];
        match name_of(d3d9::NAMES, table.prefix(), number).filter(|_| self != Self::Mobile) {
            Some(name) => self.lacks(format_args!("{kind} {number} ({name})")),
            None => self.lacks(format_args!("{kind} {number}")),
        }
    }

    /// How this dialect starts the names that Direct3D 9 starts with `prefix`.
    fn prefix(self, prefix: &str) -> String {
        match (self, prefix) {
            (Self::Mobile, _) => prefix.replacen("D3D", "D3DM", 1),
            (Self::D3d7, "D3DRS_") => "D3DRENDERSTATE_".into(),
            (Self::D3d7, "D3DVBF_") => "D3DVBLEND_".into(),
            _ => prefix.into(),
        }
    }

    /// Whether a state's value is a float.
    pub(crate) fn is_float_state(self, table: Table, number: u32) -> bool {
        match (self, table, number) {
            (Self::D3d7, Table::Render, d3d7::D3DRENDERSTATE_MIPMAPLODBIAS) => true,
            (Self::D3d8, Table::Render, crate::sdk::d3d8::D3DRS_PATCHSEGMENTS) => true,
            _ => self
                .routes()
                .find(table, number)
                .is_some_and(|route| route.place.spelling() == Spelling::Float),
        }
    }

    /// The texture format that this dialect means by a number.
    pub fn format(self, number: u32) -> Option<Format> {
        Format::from_number(self.routes().format_number(number)?)
    }

    /// The index format that this dialect means by a number.
    pub fn index_format(self, number: u32) -> Option<IndexFormat> {
        IndexFormat::from_number(self.routes().format_number(number)?)
    }

    /// The matrix that this dialect means by a number.
    #[inline]
    pub fn transform(self, number: u32) -> Option<Transform> {
        use crate::sdk::mobile::*;
        use d3d7::*;
        match (self, number) {
            (Self::Mobile, D3DMTS_WORLD) | (Self::D3d7, D3DTRANSFORMSTATE_WORLD) => {
                Some(Transform::WORLD)
            }
            (Self::Mobile, D3DMTS_VIEW) => Some(Transform::VIEW),
            (Self::Mobile, D3DMTS_PROJECTION) => Some(Transform::PROJECTION),
            (Self::Mobile, D3DMTS_TEXTURE0..=D3DMTS_TEXTURE3) => {
                Some(Transform::texture(number - D3DMTS_TEXTURE0))
            }
            (Self::D3d7, D3DTRANSFORMSTATE_WORLD1..=D3DTRANSFORMSTATE_WORLD3) => {
                Some(Transform::world((number - D3DTRANSFORMSTATE_WORLD1) as u8 + 1))
            }
            (Self::Mobile, _) | (Self::D3d7, d3d9::D3DTS_WORLD..) => None,
            _ => Transform::from_number(number),
        }
    }
}
