//! The search's loop: from a tile to a probe, and from a probe to a symbol.

use super::reading::{RowReading, STANDALONE};
use super::stack::{self, Effort};
use super::streaks::Streaks;
use super::unread::{MAX_EDGES, MIN_EDGES, UnreadBars};
use super::vote::{read_averaged, read_by_vote};
use super::{attach, curved, damaged};
use crate::geometry::{Frame, Point};
use crate::locate::claims::Claims;
use crate::locate::hint::UnreadRow;
use crate::locate::probe::{Line, Probe, Style, narrow_width};
use crate::locate::regions::{Name, Region};
use crate::locate::tiles::{TILE, TileMap};
use crate::locate::{Found, FoundRow, Limit};
use crate::profile::Surface;
use crate::units::Pixels;

/// With a finer module, a row of DataBar Stacked (5X) can lie between the lines of two tiles.
const MIN_MODULE_FOR_ONE_LINE: Pixels = Pixels(4.0);
/// In modules. Unread bars that are higher are not looked at twice, and those that fill the picture from side to side
/// at half this height are a pattern.
const MAX_HEIGHT: f32 = 250.0;
/// So many evenly spaced edges are a pattern too. Fewer may be a stretch of a symbol that another line would read.
const MAX_EVEN_EDGES: usize = 80;

/// Print is mostly square to the symbols beside it, whose direction is known far better. This is the cosine of 6°.
const MIN_COSINE_IF_PARALLEL: f32 = 0.9945;

/// Reads the bars in all channels of a picture, in three rounds from the cheapest to the dearest.
pub(in crate::locate) struct BarReader<'a> {
    channels: &'a [Surface<'a>],
    pub found: Vec<Found>,
    pub unread: Vec<UnreadRow>,
    /// For each channel and tile, whether it lies in a pattern of stripes.
    pub stripes: Vec<Vec<bool>>,
    /// Probes that crossed low bars, or text, with their channels. They wait until the print is named.
    waiting: Vec<(Probe, usize)>,
}

/// Why an attempt gave no symbol.
#[derive(Debug)]
enum NotRead {
    NoWinningReading,
    BarsHaveNoHeight,
    NoRowsMeetTheChecksum,
    FoundBefore,
}

impl<'a> BarReader<'a> {
    /// Reads what one line reads, and votes on tall bars.
    pub fn read_quickly(channels: &'a [Surface<'a>], maps: &'a [TileMap<'a>]) -> Result<Self, Limit> {
        let mut reader =
            Self { channels, found: Vec::new(), unread: Vec::new(), stripes: Vec::new(), waiting: Vec::new() };
        for (channel, map) in maps.iter().enumerate() {
            let mut streaks = Streaks::new(map);
            reader.found.iter().flat_map(Found::frames).for_each(|frame| streaks.claim(frame));
            let mut prober = Prober { reader: reader.in_channel(channel), streaks };
            for seed in prober.streaks.seeds() {
                if let Some(line) = prober.streaks.line_through(seed) {
                    prober.try_line(line);
                    prober.reader.all.check_limits()?;
                }
            }
            let stripes = prober.streaks.into_stripes();
            reader.stripes.push(stripes);
        }
        Ok(reader)
    }

    /// Follows the waiting probes where the maps have print.
    pub fn follow_low_bars(&mut self, maps: &[TileMap]) -> Result<(), Limit> {
        for (probe, channel) in std::mem::take(&mut self.waiting) {
            let may_be_bars = |edges: &[f32]| {
                let open = edges.iter().filter(|&&edge| maps[channel].is_printed_at(probe.line.point(edge)));
                open.count() >= MIN_EDGES.min(edges.len() * 2 / 3)
            };
            self.in_channel(channel).follow_unread_bars(&probe, may_be_bars);
            self.check_limits()?;
        }
        Ok(())
    }

    /// Averages along the bars of each region, outside `claims` and where the maps have print.
    pub fn read_damaged(&mut self, maps: &[TileMap], regions: &[Region], claims: &Claims) -> Result<(), Limit> {
        let mut is_claimed = claims.tiles_in(&maps[0]);
        self.unread.iter().for_each(|row| maps[0].flag_under(&row.frame, &mut is_claimed));
        for region in regions.iter().filter(|region| region.may_be(&[Name::Bars])) {
            let map = &maps[region.channel];
            let is_open = |point: Point| map.index(point).is_some_and(|index| !is_claimed[index]);
            for part in region.parts(|cell| is_open(cell.centre)) {
                let mut patch = part.patch(map);
                let mut directions = self.found.iter().map(|symbol| symbol.frame().right_at(0.0).unit());
                if let Some(across) = directions.find(|across| across.dot(patch.across).abs() > MIN_COSINE_IF_PARALLEL)
                {
                    patch = part.patch_along(across);
                }
                let guesses = [part.module()].into_iter().chain(patch.stroke_width(map.surface));
                let is_print = |point: Point| is_open(point) && map.is_printed_at(point);
                let framed = damaged::frame(map.surface, &patch.grown(part.cell_side), guesses, is_print);
                self.in_channel(region.channel).read_framed(framed);
                self.check_limits()?;
            }
        }
        Ok(())
    }

    fn in_channel(&mut self, channel: usize) -> ChannelReader<'a, '_> {
        ChannelReader { surface: &self.channels[channel], channel, all: self }
    }

    fn check_limits(&self) -> Result<(), Limit> {
        // Each symbol and each failed vote is compared with what comes later.
        self.channels[0].count_work(self.found.len() + self.unread.len());
        Limit::check_count(self.found.len())?;
        Limit::check_work(&self.channels[0])
    }

    fn is_found(&self, point: Point) -> bool {
        self.found.iter().any(|symbol| symbol.covers(point))
    }
}

/// Lays lines along the streaks of one channel.
struct Prober<'a, 'r> {
    reader: ChannelReader<'a, 'r>,
    streaks: Streaks<'a>,
}

impl Prober<'_, '_> {
    fn try_line(&mut self, line: Line) {
        if self.streaks.is_mostly_stripes(&line) {
            self.streaks.spend_endless_stripes(&line);
            return log::trace!("the line through {} is dropped: it lies in a pattern of stripes", line.origin);
        }
        let probe = Probe::take(self.reader.surface, line, Probe::UNKNOWN_MODULE, Style::PLAIN);
        let most_edges = probe.clusters().iter().map(|cluster| cluster.len()).max().unwrap_or(0);
        if !probe.has_variety() || most_edges > MAX_EDGES {
            log::trace!("the line through {} is dropped: its {most_edges} edges are stripes", line.origin);
            if most_edges > MAX_EVEN_EDGES {
                self.streaks.spend_stripes(&probe.longest_cluster_line());
            }
            return;
        }
        let is_fine = narrow_width(&probe.edges).is_some_and(|module| module < MIN_MODULE_FOR_ONE_LINE);
        let may_miss_a_row = is_fine && probe.edges.len() >= MIN_EDGES;
        let found_before = self.reader.all.found.len();
        self.try_probe(probe, line);
        if may_miss_a_row && self.reader.all.found.len() == found_before && !self.streaks.is_mostly_stripes(&line) {
            let between = Line { origin: line.origin + line.direction.turned() * (TILE as f32 / 2.0), ..line };
            self.try_probe(Probe::take(self.reader.surface, between, Probe::UNKNOWN_MODULE, Style::PLAIN), between);
        }
    }

    fn try_probe(&mut self, first: Probe, line: Line) {
        if !first.may_cross_bars(self.reader.surface) {
            return log::trace!("the line through {} is dropped: its edges do not carry on beside it", line.origin);
        }
        let probe = first.extended(self.reader.surface, line, Probe::UNKNOWN_MODULE);
        if probe.edges.len() < MIN_EDGES {
            return log::trace!("the line through {} is dropped: it has too few edges", line.origin);
        }
        let known = (self.reader.all.found.len(), self.reader.all.unread.len());
        for reading in RowReading::all(&probe, &STANDALONE) {
            // Where a vote has failed, only a whole symbol earns another.
            let centre = reading.centre();
            if !self.reader.all.is_found(centre)
                && (!self.reader.has_failed_at(centre) || reading.decoded().is_some())
                && let Err(reason) = self.reader.confirm(reading)
            {
                log::debug!("the row at {centre} is dropped: {reason:?}");
            }
        }
        if self.fills_the_picture(&probe) {
            log::debug!("the edges through {} are dropped: they fill the picture, as stripes do", line.origin);
            self.streaks.spend_stripes(&probe.line);
        } else if self.streaks.has_tall_bars(&probe.line) {
            self.reader.follow_unread_bars(&probe, |_| true);
        } else {
            self.reader.all.waiting.push((probe, self.reader.channel));
        }
        // A later line may still read unread bars of an ordinary size.
        let too_high =
            self.reader.all.unread[known.1..].iter().map(|row| &row.frame).filter(|row| row.height > MAX_HEIGHT);
        let settled = self.reader.all.found[known.0..].iter().flat_map(Found::frames).chain(too_high);
        settled.for_each(|frame| self.streaks.claim(frame));
    }

    fn fills_the_picture(&self, probe: &Probe) -> bool {
        let is_high = |module: Pixels| self.streaks.height_at(&probe.line) > MAX_HEIGHT / 2.0 * module.0;
        probe.is_busy_throughout() && narrow_width(&probe.edges).is_some_and(is_high)
    }
}

/// Turns readings and frames in one channel into symbols.
struct ChannelReader<'a, 'r> {
    all: &'r mut BarReader<'a>,
    surface: &'a Surface<'a>,
    channel: usize,
}

impl ChannelReader<'_, '_> {
    /// Follows up a reading from a single line.
    fn confirm(&mut self, reading: RowReading) -> Result<(), NotRead> {
        let frame = self.frame_of(&reading)?;
        if reading.decoded().is_none() {
            return self.add(frame, reading, Effort::Quick);
        }
        let winner = read_by_vote(self.surface, &frame, &[reading.row.family], Some(reading.clone()));
        let winner = winner.filter(|winner| winner.decoded().is_some()).ok_or(NotRead::NoWinningReading)?;
        let frame = if winner.row.agrees_with(&reading.row) { frame } else { self.frame_of(&winner)? };
        self.add(frame, winner, Effort::Quick)
    }

    fn follow_unread_bars(&mut self, probe: &Probe, may_be_bars: impl Fn(&[f32]) -> bool) {
        for cluster in probe.clusters().into_iter().filter(|cluster| cluster.len() >= MIN_EDGES) {
            let middle = probe.line.point(probe.edges[cluster.start + cluster.len() / 2]);
            if may_be_bars(&probe.edges[cluster.clone()])
                && !self.is_explained(middle)
                && let Some(bars) = UnreadBars::around(self.surface, probe, cluster)
                && bars.are_worth_reading()
                && !self.is_explained(bars.frame.centre())
                && let Err(reason) = self.vote_in(&bars.frame)
                && self.unroll(&bars.frame).is_err()
            {
                self.leave_hint(bars.frame, &reason);
            }
        }
    }

    /// Reads with every tolerance there is, in a frame that is only a guess.
    fn vote_in(&mut self, guess: &Frame) -> Result<(), NotRead> {
        let reading = read_by_vote(self.surface, guess, &STANDALONE, None).ok_or(NotRead::NoWinningReading)?;
        self.add(self.frame_of(&reading)?, reading, Effort::Thorough)
    }

    /// Reads as if the bars lay on a round pack.
    fn unroll(&mut self, guess: &Frame) -> Result<(), NotRead> {
        let reading = curved::read(self.surface, guess).ok_or(NotRead::NoWinningReading)?;
        self.add(self.frame_of(&reading)?, reading, Effort::Thorough)
    }

    fn read_framed(&mut self, framed: damaged::Framed) {
        for row in framed.rows {
            if self.all.is_found(row.centre()) {
                continue;
            }
            let reading = read_averaged(self.surface, &row, &STANDALONE)
                .or_else(|| read_by_vote(self.surface, &row, &STANDALONE, None));
            if let Err(reason) = self.add_as_high_as(&row, reading)
                && self.unroll(&row).is_err()
            {
                self.leave_hint(row, &reason);
            }
        }
        for screen in framed.dot_screens {
            if !self.all.is_found(screen.centre())
                && let Err(reason) = self.read_halftoned(&screen)
            {
                log::trace!("the edges at {} are no halftoned bars: {reason:?}", screen.centre());
            }
        }
    }

    fn read_halftoned(&mut self, screen: &Frame) -> Result<(), NotRead> {
        /// Each smooths a screen of a different coarseness, and serves the modules between them too.
        const DOTS_PER_MODULE: [f32; 3] = [1.0, 2.0, 3.5];
        /// Wide bars hold more dots than edges, so the screen may be any part of the symbol. In dots, to each side.
        const REACH: f32 = 700.0;
        let wide = screen.spanning(-REACH, screen.width + REACH);
        let read = |dots: f32| read_averaged(self.surface, &Frame::new(wide.corners(), wide.width / dots), &STANDALONE);
        let reading = DOTS_PER_MODULE.into_iter().find_map(read);
        self.add_as_high_as(screen, reading)
    }

    /// The symbol keeps the height of the `rough` frame that it was read in, so that the damage is graded.
    fn add_as_high_as(&mut self, rough: &Frame, reading: Option<RowReading>) -> Result<(), NotRead> {
        /// Edges that were tracked over less of the height have stopped at the damage.
        const MIN_TRACKED_SHARE: f32 = 0.8;
        let reading = reading.ok_or(NotRead::NoWinningReading)?;
        let whole = reading.frame_as_high_as(rough);
        let tracked = reading.frame(self.surface).filter(|frame| frame.height > MIN_TRACKED_SHARE * whole.height);
        self.add(tracked.unwrap_or(whole), reading, Effort::Thorough)
    }

    fn frame_of(&self, reading: &RowReading) -> Result<Frame, NotRead> {
        reading.frame(self.surface).ok_or(NotRead::BarsHaveNoHeight)
    }

    /// The symbol of one row, or the stack that the row is part of.
    fn add(&mut self, frame: Frame, reading: RowReading, effort: Effort) -> Result<(), NotRead> {
        let (rows, decoded) = match reading.decoded() {
            Some(decoded) => (vec![FoundRow { frame, row: Some(reading.row) }], decoded),
            None => stack::gather(self.surface, frame, &reading.row, effort).ok_or(NotRead::NoRowsMeetTheChecksum)?,
        };
        let centre = rows[0].frame.centre();
        if self.all.is_found(centre) {
            return Err(NotRead::FoundBefore);
        }
        log::debug!("{:?} is read at {centre}", decoded.symbology);
        self.all.found.push(attach::to_decoded(self.all.channels, self.channel, rows, decoded));
        Ok(())
    }

    fn leave_hint(&mut self, row: Frame, reason: &NotRead) {
        log::debug!("the bars at {} are left unread: {reason:?}", row.centre());
        let reads_as_a_row = matches!(reason, NotRead::NoRowsMeetTheChecksum);
        self.all.unread.push(UnreadRow { frame: row, channel: self.channel, reads_as_a_row });
    }

    fn has_failed_at(&self, point: Point) -> bool {
        self.all.unread.iter().any(|row| row.channel == self.channel && row.frame.contains(point, 0.0))
    }

    fn is_explained(&self, point: Point) -> bool {
        self.all.is_found(point) || self.has_failed_at(point)
    }
}
