//! A camera's frame, graded where it lies in the caller's memory.

use std::fmt;

use super::limits::Size;
use super::mosaic::Mosaic;
use super::page_buffer::{Colour, PageBuffer, Planes, Sample};
use super::picture::{Metadata, Picture, PictureView};
use super::plane::{Memory, PlaneView};
use super::stored_page::StoredPage;
use crate::error::{Error, ErrorKind};

/// The samples of one pixel, in the order in which they lie in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// One sample.
    Grey,
    /// Red, green and blue.
    Rgb,
    /// Blue, green and red, as OpenCV and many cameras have them.
    Bgr,
}

impl PixelFormat {
    /// Where each channel lies within a pixel, red first.
    fn offsets(self) -> &'static [usize] {
        match self {
            Self::Grey => &[0],
            Self::Rgb => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
        }
    }

    fn samples(self) -> usize {
        self.offsets().len()
    }

    fn colour<T>(self) -> Colour<T> {
        match self {
            Self::Grey => Colour::Grey,
            Self::Rgb => Colour::Rgb,
            Self::Bgr => Colour::Bgr,
        }
    }
}

/// Borrowed pixels, row by row from the top left, for [`verify_frame`](crate::verify_frame).
#[derive(Clone, Copy)]
pub struct CameraFrame<'a> {
    name: &'a str,
    memory: Memory<'a>,
    format: PixelFormat,
    size: Size,
    stride: usize,
    /// The column and row of the top left pixel of the region that is graded, and its width and height.
    corner: (usize, usize),
    region_size: (usize, usize),
}

impl<'a> CameraFrame<'a> {
    /// A frame of 8-bit samples. `size` is its width and height in pixels, and `stride` is the number of samples from
    /// the start of one row to the next. `name` stands for the frame in reports.
    ///
    /// # Errors
    /// If the frame is empty or over the limit of pixels, its rows overlap, or `samples` is too short.
    pub fn from_u8(
        name: &'a str,
        samples: &'a [u8],
        format: PixelFormat,
        size: (usize, usize),
        stride: usize,
    ) -> Result<Self, Error> {
        Self::new(name, Memory::Eight(samples), format, size, stride)
    }

    /// As [`CameraFrame::from_u8`], for 16-bit samples. `stride` counts samples, not bytes. If the camera fills only
    /// the lower bits, say how many in [`Settings::bit_depth`](crate::Settings::bit_depth).
    ///
    /// # Errors
    /// As [`CameraFrame::from_u8`].
    pub fn from_u16(
        name: &'a str,
        samples: &'a [u16],
        format: PixelFormat,
        size: (usize, usize),
        stride: usize,
    ) -> Result<Self, Error> {
        Self::new(name, Memory::Sixteen(samples), format, size, stride)
    }

    fn new(
        name: &'a str,
        memory: Memory<'a>,
        format: PixelFormat,
        (width, height): (usize, usize),
        stride: usize,
    ) -> Result<Self, Error> {
        if width == 0 || height == 0 {
            return Err(refusal(name, format!("a frame of {width} × {height} pixels is empty"), "check its size"));
        }
        let size = Size::new(width as u64, height as u64).map_err(|fault| fault.about(name))?;
        let row_length = width * format.samples();
        if stride < row_length {
            let cause = format!("the stride of {stride} is less than a row of {row_length} samples");
            return Err(refusal(name, cause, "give the number of samples from one row to the next"));
        }
        // The last row needs no padding.
        let needed = stride.saturating_mul(height - 1).saturating_add(row_length);
        if memory.len() < needed {
            let cause = format!("the frame takes {needed} samples, but there are {}", memory.len());
            return Err(refusal(name, cause, "check its size, format and stride"));
        }
        Ok(Self { name, memory, format, size, stride, corner: (0, 0), region_size: (width, height) })
    }

    /// The same frame, of which only a rectangle is graded: `corner` is the column and row of its top left pixel in
    /// the whole frame, and `size` its width and height.
    ///
    /// The whole frame's calibration applies, and the report gives places in the whole frame. Leave room for the quiet
    /// zones and a 2D component: what lies outside is not seen.
    ///
    /// # Errors
    /// If the rectangle is empty or reaches outside the frame.
    pub fn region(self, corner: (usize, usize), size: (usize, usize)) -> Result<Self, Error> {
        let ((left, top), (width, height)) = (corner, size);
        let (whole_width, whole_height) = (self.size.width(), self.size.height());
        let fits = |start: usize, length: usize, whole: usize| length > 0 && start.saturating_add(length) <= whole;
        if !fits(left, width, whole_width) || !fits(top, height, whole_height) {
            let cause = format!("{width} × {height} pixels at ({left}, {top}) are no region of the frame");
            return Err(refusal(self.name, cause, &format!("choose one within {whole_width} × {whole_height}")));
        }
        Ok(Self { corner, region_size: size, ..self })
    }

    /// A copy of the whole frame, to calibrate with or to draw plots and reports on.
    pub fn to_picture(&self) -> Picture {
        let planes = match self.memory {
            Memory::Eight(samples) => self.copied(samples),
            Memory::Sixteen(samples) => self.copied(samples),
        };
        StoredPage::upright(planes, Metadata::default()).into_picture(self.name, 1)
    }

    fn copied<T: Sample>(&self, samples: &[T]) -> Planes {
        let mut buffer = PageBuffer::new(self.size);
        for (y, row) in samples.chunks(self.stride).take(self.size.height()).enumerate() {
            buffer.put(0, y, &self.format.colour(), row);
        }
        buffer.finish()
    }

    /// The column and row at which the graded region starts.
    pub(crate) fn corner(&self) -> (usize, usize) {
        self.corner
    }

    /// The graded region.
    pub(crate) fn view(&self) -> PictureView<'a> {
        let channel = |index: usize| self.format.offsets().get(index).map(|&offset| self.plane(offset));
        let red = self.plane(self.format.offsets()[0]);
        // A channel that only repeats another would be searched in vain.
        let green = channel(1).filter(|green| !green.equals(&red));
        let blue = channel(2).filter(|blue| !blue.equals(&red) && !green.is_some_and(|green| blue.equals(&green)));
        PictureView {
            file: self.name,
            page: 1,
            red,
            other_channels: [green, blue],
            metadata: Metadata::UNKNOWN,
            whole_size: (self.size.width(), self.size.height()),
            is_lent: true,
            mosaic: Mosaic::of(red),
        }
    }

    fn plane(&self, offset: usize) -> PlaneView<'a> {
        let ((left, top), (width, height)) = (self.corner, self.region_size);
        let pixel_step = self.format.samples();
        let first = top * self.stride + left * pixel_step + offset;
        let memory = match self.memory {
            Memory::Eight(samples) => Memory::Eight(&samples[first..]),
            Memory::Sixteen(samples) => Memory::Sixteen(&samples[first..]),
        };
        PlaneView { memory, width, height, stride: self.stride, pixel_step }
    }
}

impl fmt::Debug for CameraFrame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CameraFrame").field("name", &self.name).field("size", &self.size).finish_non_exhaustive()
    }
}

fn refusal(name: &str, cause: String, advice: &str) -> Error {
    Error::new(name, cause, advice).of_kind(ErrorKind::Picture)
}
