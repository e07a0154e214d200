//! The gallery in a window: keys, the mouse and the clock.

use std::error::Error;
use std::time::{Duration, Instant};

use fixfn::glam::Vec2;
use fixfn::{Canvas, Comparison, CpuRenderer, Frame, wgpu};
use winit::event::{MouseButton, WindowEvent};
use winit::keyboard::{Key, NamedKey};

use crate::demos::DEMOS;
use crate::gallery::{Gallery, panel_size};
use crate::screen::Screen;
use crate::window::Content;

const KEYS: &str =
    "1-9 or arrows: demo   T: toggle   Space: pause   C: compare   drag: orbit   Esc: quit";

pub struct Controls {
    gallery: Gallery,
    is_paused: bool,
    is_comparing: bool,
    is_dragging: bool,
    cursor: Vec2,
    last_update: Instant,
    /// The size of the picture on the screen, unless input has put it out of date.
    drawn_size: Option<[u32; 2]>,
    title: String,
    /// The two sides of the comparison.
    canvas: Canvas,
    reference: CpuRenderer,
}

impl Controls {
    pub fn new(gallery: Gallery) -> Self {
        Self {
            gallery,
            is_paused: false,
            is_comparing: false,
            is_dragging: false,
            cursor: Vec2::ZERO,
            last_update: Instant::now(),
            drawn_size: None,
            title: String::new(),
            canvas: Canvas::new(),
            reference: CpuRenderer::new()
                .threads(std::thread::available_parallelism().map_or(1, usize::from)),
        }
    }

    fn press(&mut self, key: Key<&str>) {
        let gallery = &mut self.gallery;
        match key {
            Key::Named(NamedKey::ArrowRight) => gallery.select(gallery.selected() + 1),
            Key::Named(NamedKey::ArrowLeft) => gallery.select(gallery.selected() + DEMOS.len() - 1),
            Key::Named(NamedKey::Space) => self.is_paused ^= true,
            Key::Character("t" | "T") => gallery.is_on ^= true,
            Key::Character("c" | "C") => self.is_comparing ^= true,
            Key::Character(text) => {
                if let Some(number) = text.parse().ok().filter(|n| (1..=DEMOS.len()).contains(n)) {
                    gallery.select(number - 1);
                }
            }
            _ => {}
        }
        self.drawn_size = None;
    }

    fn compare(&mut self, frame: &Frame, screen: &mut Screen) -> fixfn::Result<Comparison> {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some("gallery comparison") };
        let mut encoder = screen.device.create_command_encoder(&descriptor);
        self.canvas.draw(&mut screen.renderer, &mut encoder, frame)?;
        screen.queue.submit([encoder.finish()]);
        Comparison::new(self.reference.render(frame)?, self.canvas.read(&mut screen.renderer)?)
    }

    fn update_title(&mut self, screen: &Screen) {
        let modes = [
            (!self.gallery.is_on, ", toggled"),
            (self.is_comparing, ", compared"),
            (self.is_paused, ", paused"),
        ];
        let mut title = format!("fixfn gallery: {}", DEMOS[self.gallery.selected()].name);
        title.extend(modes.iter().filter(|(applies, _)| *applies).map(|(_, word)| *word));
        if title != self.title {
            screen.window.set_title(&title);
            self.title = title;
        }
    }
}

impl Content for Controls {
    const INTERVAL: Duration = Duration::from_millis(8);

    fn input(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() && !event.repeat =>
            {
                self.press(event.logical_key.as_ref());
            }
            WindowEvent::MouseInput { button: MouseButton::Left, state, .. } => {
                self.is_dragging = state.is_pressed()
            }
            WindowEvent::Focused(false) => self.is_dragging = false,
            WindowEvent::CursorMoved { position, .. } => {
                let cursor = Vec2::new(position.x as f32, position.y as f32);
                if self.is_dragging {
                    self.gallery.camera.orbit(cursor - self.cursor);
                    self.drawn_size = None;
                }
                self.cursor = cursor;
            }
            _ => {}
        }
    }

    fn update(&mut self, screen: &mut Screen) -> Result<bool, Box<dyn Error>> {
        let elapsed = std::mem::replace(&mut self.last_update, Instant::now()).elapsed();
        let Some(size) = screen.size() else { return Ok(false) };
        if !self.is_paused {
            self.gallery.time += elapsed.as_secs_f32().min(0.25);
        } else if self.drawn_size == Some(size) {
            return Ok(false);
        }
        let frame = if self.is_comparing {
            let (frame, stages) = self.gallery.demo_frame(panel_size(size))?;
            let comparison = self.compare(&frame, screen)?;
            self.gallery.comparison_frame(size, &comparison, &stages, KEYS)?
        } else {
            self.gallery.annotated_frame(size, KEYS)?
        };
        screen.draw(&frame)?;
        self.drawn_size = Some(size);
        self.update_title(screen);
        Ok(true)
    }
}
