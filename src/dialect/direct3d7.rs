//! Direct3D 7's states that are more than another number: its filters, and what it inherited.

use super::{Dialect, Place, RawDevice, Table, slot};
use crate::base::error::Checked;
use crate::base::limits::STAGES;
use crate::sdk::{d3d7::*, d3d9};
use crate::state::{Change, RenderState, SamplerState, StageState};
use crate::types::{Filter, TextureArg, TextureOp, WrapFlags};

const ADDRESS_U: Place = Place(Table::Sampler, SamplerState::ADDRESS_U.slot());
const ADDRESS_V: Place = Place(Table::Sampler, SamplerState::ADDRESS_V.slot());
const MAG_FILTER: Place = Place(Table::Sampler, SamplerState::MAG_FILTER.slot());
const MIN_FILTER: Place = Place(Table::Sampler, SamplerState::MIN_FILTER.slot());
const MIP_FILTER: Place = Place(Table::Sampler, SamplerState::MIP_FILTER.slot());
const WRAP0: Place = Place(Table::Render, RenderState::WRAP0.slot());
const ALPHA_FOLLOWS_FORMAT: Place = Place(Table::Render, slot::ALPHA_FOLLOWS_FORMAT);

/// What a state of Direct3D 7 comes down to.
enum Meaning {
    /// Another name for these slots.
    Alias(&'static [Place]),
    /// One of its own filter enumerations. The raw value is kept under its own stage-state number.
    Filter(u32),
    WrapBit(WrapFlags),
    OldFilter {
        is_min: bool,
    },
    MapBlend,
    Plain,
}

fn meaning(place: Place) -> Checked<Meaning> {
    const BORDER_COLOR: Place = Place(Table::Sampler, SamplerState::BORDER_COLOR.slot());
    const LOD_BIAS: Place = Place(Table::Sampler, SamplerState::MIP_MAP_LOD_BIAS.slot());
    const ANISOTROPY: Place = Place(Table::Sampler, SamplerState::MAX_ANISOTROPY.slot());
    Ok(match (place.0, u32::from(place.1)) {
        (Table::Render, D3DRENDERSTATE_TEXTUREHANDLE) => {
            return Err(Dialect::D3d7.lacks("D3DRENDERSTATE_TEXTUREHANDLE; use SetTexture"));
        }
        (Table::Render, D3DRENDERSTATE_TEXTUREADDRESS) | (Table::Stage, D3DTSS_ADDRESS) => {
            Meaning::Alias(&[ADDRESS_U, ADDRESS_V])
        }
        (Table::Render, D3DRENDERSTATE_TEXTUREADDRESSU) => Meaning::Alias(&[ADDRESS_U]),
        (Table::Render, D3DRENDERSTATE_TEXTUREADDRESSV) => Meaning::Alias(&[ADDRESS_V]),
        (Table::Render, D3DRENDERSTATE_BORDERCOLOR) => Meaning::Alias(&[BORDER_COLOR]),
        (Table::Render, D3DRENDERSTATE_MIPMAPLODBIAS) => Meaning::Alias(&[LOD_BIAS]),
        (Table::Render, D3DRENDERSTATE_ANISOTROPY) => Meaning::Alias(&[ANISOTROPY]),
        (Table::Render, D3DRENDERSTATE_WRAPU) => Meaning::WrapBit(WrapFlags::U),
        (Table::Render, D3DRENDERSTATE_WRAPV) => Meaning::WrapBit(WrapFlags::V),
        (Table::Render, D3DRENDERSTATE_TEXTUREMAG) => Meaning::OldFilter { is_min: false },
        (Table::Render, D3DRENDERSTATE_TEXTUREMIN) => Meaning::OldFilter { is_min: true },
        (Table::Render, D3DRENDERSTATE_TEXTUREMAPBLEND) => Meaning::MapBlend,
        (Table::Sampler, d3d9::D3DSAMP_MAGFILTER) => Meaning::Filter(D3DTSS_MAGFILTER),
        (Table::Sampler, d3d9::D3DSAMP_MINFILTER) => Meaning::Filter(D3DTSS_MINFILTER),
        (Table::Sampler, d3d9::D3DSAMP_MIPFILTER) => Meaning::Filter(D3DTSS_MIPFILTER),
        _ => Meaning::Plain,
    })
}

impl RawDevice {
    pub(super) fn reset_direct3d7(&mut self) {
        for stage in 0..STAGES as u8 {
            self.set_filter(stage, D3DTSS_MAGFILTER, D3DTFG_POINT);
            self.set_filter(stage, D3DTSS_MINFILTER, D3DTFN_POINT);
            self.set_filter(stage, D3DTSS_MIPFILTER, D3DTFP_NONE);
        }
        let inherited = [
            (D3DRENDERSTATE_TEXTUREMAG, D3DFILTER_NEAREST),
            (D3DRENDERSTATE_TEXTUREMIN, D3DFILTER_NEAREST),
            (D3DRENDERSTATE_TEXTUREMAPBLEND, D3DTBLEND_MODULATE),
        ];
        for (state, value) in inherited {
            self.store(Place(Table::Render, state as u8), 0, value);
        }
    }

    pub(super) fn set_direct3d7_state(&mut self, place: Place, stage: u8, value: u32) -> Checked {
        match meaning(place)? {
            Meaning::Alias(places) => {
                if let Some(route) = self.routes.find(Table::Stage, D3DTSS_ADDRESSU)
                    && places.iter().any(|place| [ADDRESS_U, ADDRESS_V].contains(place))
                {
                    self.check_value(place.0, route, value)?;
                }
                places.iter().for_each(|&place| self.store(place, stage, value));
                return Ok(());
            }
            Meaning::Filter(state) => {
                self.set_filter(stage, state, value);
                return Ok(());
            }
            Meaning::WrapBit(bit) => {
                let (wrap, bit) = (self.latest(WRAP0), u32::from(bit.bits()));
                self.store(WRAP0, 0, if value != 0 { wrap | bit } else { wrap & !bit });
            }
            Meaning::OldFilter { is_min } => self.set_old_filter(is_min, value),
            Meaning::MapBlend => self.set_map_blend(value),
            Meaning::Plain
                if place.0 == Table::Stage
                    && stage == 0
                    && (D3DTSS_ALPHAOP..=D3DTSS_ALPHAARG2).contains(&place.1.into()) =>
            {
                self.store(ALPHA_FOLLOWS_FORMAT, 0, 0);
            }
            Meaning::Plain => {}
        }
        self.store(place, stage, value);
        Ok(())
    }

    pub(super) fn direct3d7_state(&self, place: Place, stage: u8) -> Checked<u32> {
        Ok(match meaning(place)? {
            Meaning::Alias(places) => self.stored(places[0], stage),
            Meaning::Filter(state) => self.stored(Place(Table::Stage, state as u8), stage),
            Meaning::WrapBit(bit) => {
                self.context.render_state(RenderState::WRAP0).contains(bit).into()
            }
            _ => self.stored(place, stage),
        })
    }

    /// A render state as the next setter finds it, also while a state block is being recorded.
    fn latest(&self, place: Place) -> u32 {
        match self.context.latest(&place.change(0, 0)) {
            Change::Render { value, .. } => value,
            _ => 0,
        }
    }

    fn set_filter(&mut self, stage: u8, state: u32, value: u32) {
        let (place, filter) = match (state, value) {
            (D3DTSS_MAGFILTER, ..=D3DTFG_POINT) => (MAG_FILTER, Filter::Point),
            (D3DTSS_MAGFILTER, D3DTFG_ANISOTROPIC) => (MAG_FILTER, Filter::Anisotropic),
            (D3DTSS_MAGFILTER, _) => (MAG_FILTER, Filter::Linear),
            (D3DTSS_MINFILTER, ..=D3DTFN_POINT) => (MIN_FILTER, Filter::Point),
            (D3DTSS_MINFILTER, D3DTFN_ANISOTROPIC) => (MIN_FILTER, Filter::Anisotropic),
            (D3DTSS_MINFILTER, _) => (MIN_FILTER, Filter::Linear),
            (_, ..=D3DTFP_NONE) => (MIP_FILTER, Filter::None),
            (_, D3DTFP_POINT) => (MIP_FILTER, Filter::Point),
            _ => (MIP_FILTER, Filter::Linear),
        };
        self.store(place, stage, filter.number());
        self.store(Place(Table::Stage, state as u8), stage, value);
    }

    /// Only `TEXTUREMIN` chooses the filter between levels.
    fn set_old_filter(&mut self, is_min: bool, value: u32) {
        let is_point = matches!(
            value,
            0 | D3DFILTER_NEAREST | D3DFILTER_MIPNEAREST | D3DFILTER_LINEARMIPNEAREST
        );
        if !is_min {
            return self.set_filter(
                0,
                D3DTSS_MAGFILTER,
                if is_point { D3DTFG_POINT } else { D3DTFG_LINEAR },
            );
        }
        self.set_filter(0, D3DTSS_MINFILTER, if is_point { D3DTFN_POINT } else { D3DTFN_LINEAR });
        let mip = match value {
            ..=D3DFILTER_LINEAR => D3DTFP_NONE,
            D3DFILTER_MIPNEAREST | D3DFILTER_MIPLINEAR => D3DTFP_POINT,
            _ => D3DTFP_LINEAR,
        };
        self.set_filter(0, D3DTSS_MIPFILTER, mip);
    }

    /// Argument 1 is the texture, and argument 2 the diffuse colour. Unknown modes modulate.
    fn set_map_blend(&mut self, mode: u32) {
        use TextureOp::*;
        let (color, alpha) = match mode {
            D3DTBLEND_DECAL | D3DTBLEND_COPY | D3DTBLEND_DECALMASK => {
                (SelectArg1, Some(SelectArg1))
            }
            D3DTBLEND_DECALALPHA => (BlendTextureAlpha, Some(SelectArg2)),
            D3DTBLEND_MODULATEALPHA => (Modulate, Some(Modulate)),
            D3DTBLEND_ADD => (Add, Some(SelectArg2)),
            _ => (Modulate, None),
        };
        let settings = [
            (StageState::COLOR_OP.slot(), color.number()),
            (StageState::COLOR_ARG1.slot(), TextureArg::TEXTURE.number()),
            (StageState::COLOR_ARG2.slot(), TextureArg::CURRENT.number()),
            (StageState::ALPHA_OP.slot(), alpha.unwrap_or(SelectArg1).number()),
            (StageState::ALPHA_ARG1.slot(), TextureArg::TEXTURE.number()),
            (StageState::ALPHA_ARG2.slot(), TextureArg::CURRENT.number()),
        ];
        settings
            .into_iter()
            .for_each(|(slot, value)| self.store(Place(Table::Stage, slot), 0, value));
        self.store(ALPHA_FOLLOWS_FORMAT, 0, alpha.is_none().into());
        self.follow_texture_format();
    }

    /// Under `D3DTBLEND_MODULATE`, alpha is the texture's if its format has one, else the vertex's.
    pub(super) fn follow_texture_format(&mut self) {
        if self.dialect == Dialect::D3d7 && self.latest(ALPHA_FOLLOWS_FORMAT) != 0 {
            let bound = self.context.latest(&Change::Texture(0, None));
            let has_alpha = matches!(bound, Change::Texture(_, Some(texture)) if texture.descriptor().format.has_alpha());
            let op = if has_alpha { TextureOp::SelectArg1 } else { TextureOp::SelectArg2 };
            self.store(Place(Table::Stage, StageState::ALPHA_OP.slot()), 0, op.number());
        }
    }
}
