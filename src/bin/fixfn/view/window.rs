//! The event loop of a program with one window. The gallery example shares this file.

use std::error::Error;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{WindowAttributes, WindowId};

use super::screen::Screen;

/// What a window shows.
pub trait Content {
    /// The time between updates.
    const INTERVAL: Duration;

    /// Hears of keys and the mouse.
    fn input(&mut self, _event: &WindowEvent) {}

    /// Draws to the screen if there is something new, and says whether there was.
    fn update(&mut self, screen: &mut Screen) -> Result<bool, Box<dyn Error>>;
}

/// Shows the content until the window is closed or Escape is pressed.
pub fn show(attributes: WindowAttributes, content: impl Content) -> Result<(), Box<dyn Error>> {
    let event_loop = EventLoop::new().map_err(|error| format!("cannot open a window: {error}"))?;
    let mut application = Application {
        attributes,
        content,
        screen: None,
        next_update: Instant::now(),
        is_stale: true,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut application)?;
    application.outcome
}

struct Application<C> {
    attributes: WindowAttributes,
    content: C,
    screen: Option<Screen>,
    next_update: Instant,
    /// The window does not show the latest picture yet.
    is_stale: bool,
    outcome: Result<(), Box<dyn Error>>,
}

impl<C> Application<C> {
    fn open(&self, event_loop: &ActiveEventLoop) -> Result<Screen, Box<dyn Error>> {
        let window = event_loop.create_window(self.attributes.clone())?;
        pollster::block_on(Screen::open(window, event_loop.owned_display_handle()))
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: Box<dyn Error>) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

impl<C: Content> ApplicationHandler for Application<C> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.screen.is_none() {
            match self.open(event_loop) {
                Ok(screen) => self.screen = Some(screen),
                Err(error) => self.fail(event_loop, error),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(screen) = &mut self.screen else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() && event.logical_key == NamedKey::Escape =>
            {
                event_loop.exit();
            }
            WindowEvent::Resized(_) => self.is_stale = true,
            WindowEvent::RedrawRequested => match screen.present() {
                Ok(was_shown) => self.is_stale = !was_shown,
                Err(error) => self.fail(event_loop, error),
            },
            event => self.content.input(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(screen) = self.screen.as_mut().filter(|_| !event_loop.exiting()) else { return };
        if Instant::now() >= self.next_update {
            self.next_update = Instant::now() + C::INTERVAL;
            match self.content.update(screen) {
                Ok(is_new) => self.is_stale |= is_new,
                Err(error) => return self.fail(event_loop, error),
            }
            if self.is_stale {
                screen.window.request_redraw();
            }
        }
        event_loop.set_control_flow(ControlFlow::WaitUntil(self.next_update));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the display connection does.
        self.screen = None;
    }
}
