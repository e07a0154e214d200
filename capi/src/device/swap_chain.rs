//! Swap chains, and presenting.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use fixfn::limits::MAX_TEXTURE_SIZE;

use super::{Device, PresentParameters};
use crate::backend::{Front, Screens, Showing};
use crate::com::{Identity, Object};
use crate::platform::Window;
use crate::refusal::{OrInvalid, Result, ensure, ensure_or};
use crate::resources::{Region, Surface};
use crate::sdk::*;

pub struct SwapChain {
    parameters: Cell<PresentParameters>,
    back_buffers: RefCell<Vec<Surface>>,
    pub(super) front: Rc<RefCell<Front>>,
    screens: RefCell<Screens>,
    identity: Identity,
}

impl Object for SwapChain {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl SwapChain {
    pub(super) fn new(parameters: PresentParameters) -> Self {
        let (back_buffers, front, screens, identity) = Default::default();
        Self { parameters: parameters.into(), back_buffers, front, screens, identity }
    }

    pub(super) fn replace(
        self: &Rc<Self>,
        parameters: PresentParameters,
        back_buffers: Vec<Surface>,
    ) {
        for buffer in &back_buffers {
            buffer.texture.owner.get_or_init(|| Rc::<Self>::downgrade(self));
        }
        if self.parameters.replace(parameters).window != parameters.window {
            self.leave_windows();
        }
        self.back_buffers.replace(back_buffers);
    }

    pub(super) fn leave_windows(&self) {
        self.screens.take();
    }

    pub fn parameters(&self) -> PresentParameters {
        self.parameters.get()
    }

    pub fn back_buffer(&self, index: u32) -> Result<Surface> {
        self.back_buffers
            .borrow()
            .get(index as usize)
            .cloned()
            .or_invalid("there is no such back buffer")
    }
}

/// The parts of `source` and `place` that are left when each is cut to its bounds.
fn clip(
    source: Region,
    source_size: [u32; 2],
    place: Region,
    size: [u32; 2],
) -> Option<[Region; 2]> {
    let bounds = |[width, height]: [u32; 2]| Region::whole([width, height, 1]);
    let source = source.intersection(bounds(source_size));
    let shown = place.intersection(bounds(size));
    if source.is_empty() || shown.is_empty() {
        return None;
    }
    let back = |corner: [i64; 3]| {
        std::array::from_fn(|axis| {
            let [from, to] = [place, source].map(|region| i64::from(region.size()[axis]));
            source.start[axis] + ((corner[axis] - place.start[axis]) * to + from / 2) / from
        })
    };
    let read = Region { start: back(shown.start), end: back(shown.end) };
    (!read.is_empty()).then_some([read, shown])
}

impl Device {
    /// The swap chain that calls on the device name by a number.
    pub fn numbered_chain(&self, number: u32) -> Result<Rc<SwapChain>> {
        ensure(number == 0, "only swap chain 0 has a number")?;
        Ok(self.chain.clone())
    }

    /// `CreateAdditionalSwapChain`.
    pub fn create_swap_chain(&mut self, given: &mut PresentParameters) -> Result<Rc<SwapChain>> {
        let are_windowed = given.is_windowed() && self.chain.parameters().is_windowed();
        ensure(are_windowed, "full screen allows only one swap chain")?;
        let window = self.creation.focus_window.or(self.chain.parameters().window);
        let parameters = given.resolve(&self.adapter, window)?;
        let back_buffers = parameters.create_back_buffers(&mut self.engine)?;
        let chain = self.other_chains.add(SwapChain::new(parameters));
        chain.replace(parameters, back_buffers);
        Ok(chain)
    }

    /// `Present`. `place` is in the window's own pixels.
    pub fn present(
        &mut self,
        chain: &SwapChain,
        source: Option<Region>,
        place: Option<Region>,
        window: Window,
    ) -> Result {
        if self.check_cooperation().is_err() {
            self.engine.flush()?;
            return ensure_or(D3DERR_DEVICELOST, false, "the device must be reset");
        }
        let parameters = chain.parameters();
        let (is_windowed, back) = (parameters.is_windowed(), chain.back_buffer(0)?);
        let window = if is_windowed { window.or(parameters.window) } else { parameters.window };
        ensure(
            self.version() == Version::D3d9 || !window.is_destroyed(),
            "the window was destroyed",
        )?;
        let client = place.filter(|_| is_windowed).and_then(|_| window.size());
        let size = client.unwrap_or(parameters.size).map(|side| side.clamp(1, MAX_TEXTURE_SIZE));
        self.engine.use_front(&chain.front, size)?;

        let source = source.unwrap_or(back.layout().whole());
        let place = place.unwrap_or(Region::whole([size[0], size[1], 1]));
        if let Some([source, place]) = clip(source, parameters.size, place, size) {
            let filter = if source.size() == place.size() { D3DTEXF_POINT } else { D3DTEXF_LINEAR };
            let (back, source, place) = (back.stored()?, Some(source.rect()), Some(place.rect()));
            self.engine.step(0, |raw| {
                raw.stretch_rect(&back, source, &fixfn::Surface::MAIN, place, filter)
            })?;
        }
        self.engine.finish(true)?;
        let refreshes = parameters.refreshes(self.version());
        let showing =
            Showing { window, refreshes, keeps_shape: !is_windowed, gamma: self.gamma.as_deref() };
        self.engine.backend.show(&mut chain.screens.borrow_mut(), &showing)?;
        self.rotate(&chain.back_buffers.borrow())
    }

    /// Each back buffer takes the pixels of the next. The program's pointers keep their places.
    fn rotate(&mut self, back_buffers: &[Surface]) -> Result {
        for pair in back_buffers.windows(2) {
            pair[0].texture.stored.swap(&pair[1].texture.stored);
        }
        if back_buffers.len() > 1 && back_buffers.contains(&self.target) {
            let raw = &mut self.engine.raw;
            let (viewport, scissor) = (raw.viewport(), raw.scissor_rect());
            raw.set_render_surface(&self.target.stored()?)?;
            raw.set_viewport(viewport);
            raw.context_mut().set_scissor_rect(scissor);
        }
        Ok(())
    }

    /// `GetFrontBufferData`. The surface stands for the desktop, of which only our window is filled.
    pub fn read_front(&mut self, chain: &SwapChain, to: &Surface) -> Result {
        let description = to.description();
        let fits = description.format == D3DFMT_A8R8G8B8 && description.pool >= D3DPOOL_SYSTEMMEM;
        ensure(fits, "the destination must be A8R8G8B8, in system or scratch memory")?;
        ensure_or(D3DERR_DEVICELOST, self.check_cooperation().is_ok(), "the device must be reset")?;
        let parameters = chain.parameters();
        let corner = if parameters.is_windowed() { parameters.window.origin() } else { [0, 0] };
        let picture = self.engine.backend.read_front(&mut chain.front.borrow_mut());
        picture.map_or(Ok(()), |picture| self.engine.write_picture(to, corner, &picture))
    }

    /// `GetRasterStatus`: whether it is in the blank, and the line. Programs wait for these to
    /// change, and no system tells them, so they follow the clock.
    pub fn raster_status(&self) -> [u32; 2] {
        const BLANK_LINES: u32 = 20;
        let DisplayMode { size: [_, height], refresh_rate, .. } = self.adapter.display_mode();
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
        let line =
            ((now * f64::from(refresh_rate)).fract() * f64::from(height + BLANK_LINES)) as u32;
        if line < height { [0, line] } else { [1, 0] }
    }
}
