//! Which demo is shown, and the frames that show it.

use fixfn::glam::Vec2;
use fixfn::{
    ClearFlags, Color, Comparison, Context, ContextOptions, Filter, Frame, RenderState, Result,
    SamplerState, Transform,
};

use crate::camera::Camera;
use crate::demos::{DEMOS, Demo, Shot};
use crate::overlay::Overlay;
use crate::stage_text::StageText;

/// Differences up to this are rounding, and show as blue.
const TOLERANCE: u8 = 4;
const GAP: u32 = 4;
const YELLOW: Color = Color::rgb(255, 214, 110);
const GREY: Color = Color::rgb(190, 200, 215);

pub struct Gallery {
    pub camera: Camera,
    /// Seconds since the demo was selected.
    pub time: f32,
    /// Whether the state that the demo is about is in force.
    pub is_on: bool,
    selected: usize,
    /// Each is made when it is first shown.
    demos: [Option<Box<dyn Demo>>; DEMOS.len()],
    context: Context,
    overlay: Overlay,
}

/// The size of each of a comparison's three pictures, small enough for the CPU to animate.
pub fn panel_size([width, height]: [u32; 2]) -> [u32; 2] {
    let panel = (width.saturating_sub(4 * GAP) / 3).clamp(1, 480);
    [panel, (panel * 7 / 8).min(height / 2).max(1)]
}

impl Gallery {
    pub fn new() -> Result<Self> {
        let mut context =
            Context::with_options(1, 1, ContextOptions::default().target_alpha(false))?;
        Ok(Self {
            camera: DEMOS[0].camera,
            time: 0.0,
            is_on: true,
            selected: 0,
            demos: Default::default(),
            overlay: Overlay::new(&mut context)?,
            context,
        })
    }

    pub fn selected(&self) -> usize {
        self.selected
    }

    /// Starts a demo afresh. After the last comes the first.
    pub fn select(&mut self, index: usize) {
        self.selected = index % DEMOS.len();
        (self.camera, self.time, self.is_on) = (DEMOS[self.selected].camera, 0.0, true);
    }

    /// The demo alone.
    pub fn demo_frame(&mut self, size: [u32; 2]) -> Result<(Frame, StageText)> {
        let stages = self.draw_demo(size)?;
        Ok((self.context.finish_frame(), stages))
    }

    /// The demo under its text.
    pub fn annotated_frame(&mut self, size: [u32; 2], keys: &str) -> Result<Frame> {
        let stages = self.draw_demo(size)?;
        self.annotate(&stages, keys)?;
        Ok(self.context.finish_frame())
    }

    /// The GPU's picture, the CPU's and their difference, side by side.
    pub fn comparison_frame(
        &mut self,
        size: [u32; 2],
        comparison: &Comparison,
        stages: &StageText,
        keys: &str,
    ) -> Result<Frame> {
        self.begin(size)?;
        let (context, overlay) = (&mut self.context, &self.overlay);
        let difference = comparison.difference_image(TOLERANCE);
        let figures =
            format!("Pixels off by over {TOLERANCE}: {}", comparison.pixels_over(TOLERANCE));
        let panels = [
            ("GPU", comparison.actual()),
            ("CPU reference", comparison.expected()),
            (&figures, &difference),
        ];
        let step = difference.width() + GAP;
        let left = (size[0] + GAP).saturating_sub(3 * step) / 2;
        let top = size[1].saturating_sub(difference.height()) / 2;
        for (column, (label, picture)) in (0..).zip(panels) {
            let corner = Vec2::new((left + column * step) as f32, top as f32);
            overlay.picture(context, corner, picture)?;
            overlay.text(context, corner, &[(label, Color::WHITE)])?;
        }
        self.annotate(stages, keys)?;
        Ok(self.context.finish_frame())
    }

    fn begin(&mut self, [width, height]: [u32; 2]) -> Result<()> {
        self.context.reset();
        self.context.resize(width, height)?;
        self.context.clear(ClearFlags::all(), Color::rgb(16, 18, 24), 1.0, 0)
    }

    /// Every demo starts with the camera's matrices, trilinear filtering and no lighting.
    fn draw_demo(&mut self, size: [u32; 2]) -> Result<StageText> {
        self.begin(size)?;
        let context = &mut self.context;
        let demo = match &mut self.demos[self.selected] {
            Some(demo) => demo,
            empty => empty.insert((DEMOS[self.selected].create)(context)?),
        };
        context.set_transform(Transform::VIEW, self.camera.view())?;
        context.set_transform(
            Transform::PROJECTION,
            self.camera.projection(size[0] as f32 / size[1] as f32),
        )?;
        context.set_render_state(RenderState::LIGHTING, false);
        context.set_render_state(RenderState::NORMALIZE_NORMALS, true);
        for stage in 0..2 {
            for filter in
                [SamplerState::MAG_FILTER, SamplerState::MIN_FILTER, SamplerState::MIP_FILTER]
            {
                context.set_sampler_state(stage, filter, Filter::Linear)?;
            }
        }
        demo.draw(context, Shot { time: self.time, is_on: self.is_on })
    }

    fn annotate(&mut self, stages: &StageText, keys: &str) -> Result<()> {
        let (context, demo) = (&mut self.context, &DEMOS[self.selected]);
        let title = format!("{}/{}  {}", self.selected + 1, DEMOS.len(), demo.title);
        let toggle = format!("T: {}", demo.toggle[usize::from(!self.is_on)]);
        let mut lines = vec![(title.as_str(), Color::WHITE), (toggle.as_str(), YELLOW)];
        lines.extend(stages.lines().map(|line| (line, GREY)));
        self.overlay.text(context, Vec2::ZERO, &lines)?;
        let bottom = context.height() as f32 - Overlay::height(context, 1);
        self.overlay.text(context, Vec2::new(0.0, bottom), &[(keys, GREY)])
    }
}
