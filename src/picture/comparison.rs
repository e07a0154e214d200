//! Comparing two pictures.

use std::fmt;

use super::image::Image;
use crate::base::error::{Result, call, ensure};

/// Two pictures of one size, and how they differ.
///
/// A pixel's difference is the largest in any of its four channels, from 0 to 255. Judge by how
/// many pixels pass a tolerance: a mean can hide a wrong texel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a comparison checks nothing until its figures are asserted on"]
pub struct Comparison {
    expected: Image,
    actual: Image,
}

impl Comparison {
    /// Compares two pictures.
    ///
    /// # Errors
    /// If their sizes differ.
    pub fn new(expected: Image, actual: Image) -> Result<Self> {
        let same_size = (expected.width, expected.height) == (actual.width, actual.height);
        let sizes = format!(
            "{}x{} and {}x{}",
            expected.width, expected.height, actual.width, actual.height
        );
        call("Comparison::new", || ensure(same_size, format_args!("the pictures are {sizes}")))?;
        Ok(Self { expected, actual })
    }

    /// The picture that was expected.
    pub fn expected(&self) -> &Image {
        &self.expected
    }

    /// The picture that was drawn.
    pub fn actual(&self) -> &Image {
        &self.actual
    }

    fn differences(&self) -> impl Iterator<Item = u8> {
        let pairs = self.expected.pixels.iter().zip(&self.actual.pixels);
        pairs.map(|(expected, actual)| {
            (0..4).map(|channel| expected[channel].abs_diff(actual[channel])).fold(0, u8::max)
        })
    }

    /// The largest difference of any pixel.
    pub fn max_difference(&self) -> u8 {
        self.differences().fold(0, u8::max)
    }

    /// The number of pixels that differ by more than `tolerance`.
    pub fn pixels_over(&self, tolerance: u8) -> usize {
        self.differences().filter(|&difference| difference > tolerance).count()
    }

    /// The first pixel, in reading order, that has the largest difference.
    pub fn worst_pixel(&self) -> (u32, u32) {
        let largest = self.max_difference();
        let index =
            self.differences().take_while(|&difference| difference != largest).count() as u32;
        (index % self.actual.width, index / self.actual.width)
    }

    /// An opaque picture of the differences: black for none, blue up to `tolerance`, and above it
    /// red to yellow.
    pub fn difference_image(&self, tolerance: u8) -> Image {
        let color = |difference: u8| match difference {
            0 => [0, 0, 0, 255],
            _ if difference <= tolerance => {
                [0, 0, difference.saturating_mul(24).saturating_add(48), 255]
            }
            _ => [255, difference, 0, 255],
        };
        Image {
            width: self.actual.width,
            height: self.actual.height,
            pixels: self.differences().map(color).collect(),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, y) = self.worst_pixel();
        let [any, over4] = [0, 4].map(|tolerance| self.pixels_over(tolerance));
        write!(f, "{any} of {} pixels differ, {over4} by more than 4", self.actual.pixels.len())?;
        if any > 0 {
            write!(f, "; the most is {}, at {x},{y}", self.max_difference())
        } else {
            Ok(())
        }
    }
}
