//! The one adapter: its name and display modes here, its formats and caps beside.

mod caps;
pub mod formats;

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

pub use caps::{Caps8, Caps9};

use crate::backend::{self, Host};
use crate::platform;
use crate::refusal::{Result, ensure};
use crate::sdk::*;
use crate::tools::Settings;

/// Full screen is scaled to the desktop, so these can be had whether or not the monitor has them.
const USUAL_SIZES: [[u32; 2]; 14] = [
    [640, 480],
    [800, 600],
    [1024, 768],
    [1152, 864],
    [1280, 720],
    [1280, 800],
    [1280, 960],
    [1280, 1024],
    [1366, 768],
    [1600, 900],
    [1600, 1200],
    [1920, 1080],
    [2560, 1440],
    [3840, 2160],
];

/// What a Direct3D object and its devices share.
pub struct Adapter {
    pub version: Version,
    pub settings: Settings,
    pub host: Option<Arc<dyn Host>>,
    /// The mode that a full-screen device believes it has set.
    pub full_screen_mode: Mutex<Option<DisplayMode>>,
    identifier: OnceLock<Identifier>,
}

pub struct Identifier {
    pub description: String,
    pub vendor: u32,
    pub device: u32,
}

impl Adapter {
    /// The formats that have display modes.
    pub const MODE_FORMATS: [u32; 2] = [D3DFMT_X8R8G8B8, D3DFMT_R5G6B5];

    pub fn new(version: Version, settings: Settings, host: Option<Arc<dyn Host>>) -> Self {
        let (full_screen_mode, identifier) = Default::default();
        Self { version, settings, host, full_screen_mode, identifier }
    }

    pub fn check_ordinal(ordinal: u32) -> Result {
        ensure(ordinal == 0, format_args!("the adapter is {ordinal}, but only 0 exists"))
    }

    /// Every type of device is the same device.
    pub fn check(ordinal: u32, device_type: u32) -> Result {
        Self::check_ordinal(ordinal)?;
        let exists = (D3DDEVTYPE_HAL..=D3DDEVTYPE_NULLREF).contains(&device_type);
        ensure(exists, format_args!("{device_type} is no type of device"))
    }

    pub fn identifier(&self) -> &Identifier {
        self.identifier.get_or_init(|| {
            let unknown = |name: &str| (name.into(), 0, 0);
            let (name, vendor, device) = match self.settings.draws_with_cpu {
                true => unknown("CPU reference"),
                false => backend::describe_adapter(self.host.as_deref()).map_or_else(
                    || unknown("No adapter"),
                    |info| (info.name, info.vendor, info.device),
                ),
            };
            Identifier { description: format!("{name} (fixfn)"), vendor, device }
        })
    }

    pub fn desktop(&self) -> DisplayMode {
        let (size, rate) = platform::desktop().unwrap_or(([1920, 1080], 0));
        DisplayMode {
            size: self.settings.desktop.unwrap_or(size),
            refresh_rate: if rate > 1 { rate } else { 60 },
            format: D3DFMT_X8R8G8B8,
        }
    }

    pub fn display_mode(&self) -> DisplayMode {
        self.full_screen_mode.lock().unwrap_or_else(|| self.desktop())
    }

    /// From the smallest up.
    pub fn modes(&self, format: u32) -> Vec<DisplayMode> {
        if !Self::MODE_FORMATS.contains(&format) {
            return Vec::new();
        }
        let desktop = self.desktop();
        let fits = |size: &[u32; 2]| size[0] <= desktop.size[0] && size[1] <= desktop.size[1];
        let mut sizes = platform::monitor_sizes().unwrap_or_default();
        sizes.extend(USUAL_SIZES.into_iter().filter(fits).chain([desktop.size]));
        sizes.sort_unstable();
        sizes.dedup();
        sizes.into_iter().map(|size| DisplayMode { size, format, ..desktop }).collect()
    }

    /// Where the system does not tell its modes, the program knows them better, and any size goes.
    pub fn allows_full_screen(&self, size: [u32; 2]) -> bool {
        platform::desktop().is_none()
            || self.modes(D3DFMT_X8R8G8B8).iter().any(|mode| mode.size == size)
    }

    /// `CheckDeviceType`.
    pub fn can_show(&self, display: u32, format: u32, is_windowed: bool) -> bool {
        let converts = is_windowed && self.version == Version::D3d9;
        let format = if converts && format == D3DFMT_UNKNOWN { display } else { format };
        let is_display = match is_windowed {
            true => formats::is_display(display),
            false => Self::MODE_FORMATS.contains(&display),
        };
        let shown = formats::shown_as(format);
        is_display && shown.is_some_and(|shown| converts || shown == display)
    }
}
