//! The search's loop: from a tile to a probe, and from a probe to a symbol.

use super::attach;
use super::reading::{RowReading, STANDALONE};
use super::ruined::{self, Leftovers};
use super::stack::{self, Effort};
use super::streaks::Streaks;
use super::unread::{self, MAX_EDGES, MIN_EDGES, UnreadBars};
use super::vote::{read_averaged, read_by_vote};
use crate::geometry::{Frame, Point};
use crate::locate::claims::Claims;
use crate::locate::probe::{Line, Probe, Style, narrow_width};
use crate::locate::tiles::{Clutter, TILE, TileMap};
use crate::locate::{Found, FoundRow, MAX_SYMBOLS};
use crate::profile::Surface;
use crate::symbology::Decoded;
use crate::units::Pixels;

/// With a finer module, a row of DataBar Stacked (5X) can lie between the lines of two tiles.
const MIN_MODULE_FOR_ONE_LINE: Pixels = Pixels(4.0);
/// In modules. Unread bars that are higher are not looked at twice, and those that fill the picture from side to side
/// at half this height are a pattern.
const MAX_HEIGHT: f32 = 250.0;
/// So many evenly spaced edges are a pattern too. Fewer may be a stretch of a symbol that another line would read.
const MAX_EVEN_EDGES: usize = 80;

pub(in crate::locate) struct Search<'a> {
    pub(super) channels: &'a [Surface<'a>],
    maps: &'a [TileMap<'a>],
    found: Vec<Found>,
    failed_votes: Vec<FailedVote>,
    /// The same maps, with the stripes and the lettering that the search has come upon.
    sifted_maps: Vec<TileMap<'a>>,
}

/// Bars that no line could read.
struct FailedVote {
    frame: Frame,
    channel: usize,
    is_symbol: bool,
}

impl<'a> Search<'a> {
    /// Finds the symbols that can be read. `None` past [`MAX_SYMBOLS`].
    pub fn for_readable(channels: &'a [Surface<'a>], maps: &'a [TileMap<'a>]) -> Option<Self> {
        let mut search = Self { channels, maps, found: Vec::new(), failed_votes: Vec::new(), sifted_maps: Vec::new() };
        for (channel, map) in maps.iter().enumerate() {
            ChannelSearch::new(&mut search, map, channel).run()?;
        }
        Some(search)
    }

    /// The areas of the symbols that were read.
    pub fn claims(&self) -> Claims {
        let mut claims = Claims::default();
        self.found.iter().flat_map(Found::frames).for_each(|frame| claims.add(frame));
        self.found.iter().flat_map(Found::separators).for_each(|frame| claims.add(&frame));
        claims
    }

    /// The tile maps with their clutter named, so that no other finder spends time on it.
    pub fn sifted_maps(&self) -> &[TileMap<'a>] {
        &self.sifted_maps
    }

    /// The symbols that were read, and the bars outside `claims` that nothing could read.
    pub(super) fn with_unread(mut self, claims: &Claims) -> Option<Vec<Found>> {
        for (channel, map) in self.maps.iter().enumerate() {
            let mut taken = self.claims();
            claims.frames().for_each(|frame| taken.add(frame));
            let unread: Vec<Frame> = self.unread_rows(channel).filter(|row| !taken.overlaps(row)).collect();
            unread.iter().for_each(|row| taken.add(row));

            let leftovers = ruined::find(&self.sifted_maps[channel], &taken, &self.known_rows());
            if leftovers.ruined_bars.len() > MAX_SYMBOLS {
                return None;
            }
            let mut rows = unread;
            rows.extend(ChannelSearch::new(&mut self, map, channel).read_leftovers(leftovers));

            let read = self.claims();
            rows.retain(|row| !read.overlaps(row));
            for rows in unread::stacks(rows) {
                self.found.push(attach::to_unread(self.channels, channel, rows));
            }
        }
        (self.found.len() <= MAX_SYMBOLS).then_some(self.found)
    }

    fn unread_rows(&self, channel: usize) -> impl Iterator<Item = Frame> {
        self.failed_votes.iter().filter(move |vote| vote.is_symbol && vote.channel == channel).map(|vote| vote.frame)
    }

    /// One of each size among the rows that were read.
    fn known_rows(&self) -> Vec<Frame> {
        /// Rows count as one size if their module and their width agree within this share.
        const TOLERANCE: f32 = 0.005;
        let is_near = |ratio: f32| (ratio - 1.0).abs() < TOLERANCE;
        let mut sizes: Vec<Frame> = Vec::new();
        for FoundRow { frame, .. } in self.found.iter().flat_map(|symbol| &symbol.rows).filter(|it| it.row.is_some()) {
            if !sizes.iter().any(|size| is_near(size.module() / frame.module()) && is_near(size.width / frame.width)) {
                sizes.push(*frame);
            }
        }
        sizes
    }

    fn has_room(&self) -> Option<()> {
        let unread = self.failed_votes.iter().filter(|vote| vote.is_symbol).count();
        (self.found.len() + unread <= MAX_SYMBOLS).then_some(())
    }

    fn is_found(&self, point: Point) -> bool {
        self.found.iter().any(|symbol| symbol.covers(point))
    }
}

struct ChannelSearch<'a, 's> {
    search: &'s mut Search<'a>,
    surface: &'a Surface<'a>,
    channel: usize,
    streaks: Streaks<'a>,
    /// Probes that crossed low bars. They wait, since a symbol that reads at once may explain them.
    waiting: Vec<Probe>,
}

impl<'a, 's> ChannelSearch<'a, 's> {
    fn new(search: &'s mut Search<'a>, map: &'a TileMap<'a>, channel: usize) -> Self {
        let mut streaks = Streaks::new(map);
        search.found.iter().flat_map(Found::frames).for_each(|frame| streaks.claim(frame));
        Self { search, surface: map.surface, channel, streaks, waiting: Vec::new() }
    }

    fn run(mut self) -> Option<()> {
        for seed in self.streaks.seeds() {
            if let Some(line) = self.streaks.line_through(seed) {
                self.try_line(line);
                self.search.has_room()?;
            }
        }
        let sifted = self.streaks.sifted_map();
        for probe in std::mem::take(&mut self.waiting) {
            self.follow_unread_bars(&probe, |edges| is_text(&sifted, &probe, edges));
            self.search.has_room()?;
        }
        self.search.sifted_maps.push(sifted);
        Some(())
    }

    fn try_line(&mut self, line: Line) {
        if self.streaks.is_mostly_stripes(&line) {
            self.streaks.spend_endless_stripes(&line);
            return log::trace!("the line through {} is dropped: it lies in a pattern of stripes", line.origin);
        }
        let probe = Probe::take(self.surface, line, Probe::UNKNOWN_MODULE, Style::PLAIN);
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
        let found_before = self.search.found.len();
        self.try_probe(probe, line);
        if may_miss_a_row && self.search.found.len() == found_before && !self.streaks.is_mostly_stripes(&line) {
            let between = Line { origin: line.origin + line.direction.turned() * (TILE as f32 / 2.0), ..line };
            self.try_probe(Probe::take(self.surface, between, Probe::UNKNOWN_MODULE, Style::PLAIN), between);
        }
    }

    fn try_probe(&mut self, first: Probe, line: Line) {
        if !first.may_cross_bars(self.surface) {
            return log::trace!("the line through {} is dropped: its edges do not carry on beside it", line.origin);
        }
        let probe = first.extended(self.surface, line, Probe::UNKNOWN_MODULE);
        if probe.edges.len() < MIN_EDGES {
            return log::trace!("the line through {} is dropped: it has too few edges", line.origin);
        }
        for reading in RowReading::all(&probe, &STANDALONE) {
            // Where a vote has failed, only a whole symbol earns another.
            let centre = reading.centre();
            if !self.search.is_found(centre) && (!self.has_failed_at(centre) || reading.decoded().is_some()) {
                self.confirm(reading);
            }
        }
        if self.fills_the_picture(&probe) {
            log::debug!("the edges through {} are dropped: they fill the picture, as stripes do", line.origin);
            self.streaks.spend_stripes(&probe.line);
        } else if self.streaks.has_tall_bars(&probe.line) {
            self.follow_unread_bars(&probe, |_| false);
        } else {
            self.waiting.push(probe);
        }
    }

    fn fills_the_picture(&self, probe: &Probe) -> bool {
        let is_high = |module: Pixels| self.streaks.height_at(&probe.line) > MAX_HEIGHT / 2.0 * module.0;
        probe.is_busy_throughout() && narrow_width(&probe.edges).is_some_and(is_high)
    }

    /// Follows up a reading from a single line.
    fn confirm(&mut self, reading: RowReading) -> Option<()> {
        let Some(frame) = reading.frame(self.surface) else {
            log::debug!("the {:?} row at {} is dropped: its bars have no height", reading.row.family, reading.centre());
            return None;
        };
        if reading.decoded().is_none() {
            return self.add_stacked(frame, &reading, Effort::Quick);
        }
        let winner = read_by_vote(self.surface, &frame, &[reading.row.family], Some(reading.clone()))?;
        let frame = if winner.row.agrees_with(&reading.row) { frame } else { winner.frame(self.surface)? };
        self.add_single(frame, winner)
    }

    fn follow_unread_bars(&mut self, probe: &Probe, is_text: impl Fn(&[f32]) -> bool) {
        for cluster in probe.clusters().into_iter().filter(|cluster| cluster.len() >= MIN_EDGES) {
            let middle = probe.line.point(probe.edges[cluster.start + cluster.len() / 2]);
            if !self.is_explained(middle)
                && !is_text(&probe.edges[cluster.clone()])
                && let Some(bars) = UnreadBars::around(self.surface, probe, cluster)
                && bars.are_worth_reading()
                && !self.is_explained(bars.frame.centre())
            {
                self.read_or_keep(&bars);
            }
        }
    }

    /// Reads bars with every tolerance there is. If that fails, keeps them as bars that do not decode.
    fn read_or_keep(&mut self, bars: &UnreadBars) {
        let mut is_databar_row = false;
        if let Some((frame, reading)) = self.vote_in(&bars.frame) {
            if self.add_thoroughly(frame, &reading).is_some() {
                return;
            }
            is_databar_row = reading.row.family.stacks() && 2 * reading.row.nominal.len() > bars.edges;
        }
        let objection = bars.objection(self.surface, is_databar_row);
        match objection {
            Some(reason) => log::debug!("the unread bars at {} are dropped: {reason}", bars.frame.centre()),
            None => log::debug!("the unread bars at {} are kept", bars.frame.centre()),
        }
        let is_symbol = objection.is_none();
        // A later line may still read bars of an ordinary size.
        if is_symbol && bars.frame.height > MAX_HEIGHT {
            self.streaks.claim(&bars.frame);
        }
        self.search.failed_votes.push(FailedVote { frame: bars.frame, channel: self.channel, is_symbol });
    }

    /// Reads what can be read, and gives the ruined bars that cannot.
    fn read_leftovers(&mut self, Leftovers { mut ruined_bars, dot_screens }: Leftovers) -> Vec<Frame> {
        ruined_bars.retain(|frame| self.read_ruined(frame).is_none());
        for screen in &dot_screens {
            if !self.search.is_found(screen.centre()) {
                self.read_halftoned(screen);
            }
        }
        ruined_bars
    }

    fn read_ruined(&mut self, ruined: &Frame) -> Option<()> {
        let reading = read_averaged(self.surface, ruined, &STANDALONE)
            .or_else(|| read_by_vote(self.surface, ruined, &STANDALONE, None))?;
        self.add_as_high_as(ruined, &reading)
    }

    fn read_halftoned(&mut self, screen: &Frame) -> Option<()> {
        /// Each smooths a screen of a different coarseness, and serves the modules between them too.
        const DOTS_PER_MODULE: [f32; 2] = [2.0, 3.5];
        /// Wide bars hold more dots than edges, so the screen may be any part of the symbol. In dots, to each side.
        const REACH: f32 = 700.0;
        let wide = screen.spanning(-REACH, screen.width + REACH);
        let reading = DOTS_PER_MODULE.into_iter().find_map(|dots| {
            read_averaged(self.surface, &Frame::new(wide.corners(), wide.width / dots), &STANDALONE)
        })?;
        self.add_as_high_as(screen, &reading)
    }

    /// The symbol keeps the height of the `rough` frame that it was read in, so that the damage is graded.
    fn add_as_high_as(&mut self, rough: &Frame, reading: &RowReading) -> Option<()> {
        /// Edges that were tracked over less of the height have stopped at the damage.
        const MIN_TRACKED_SHARE: f32 = 0.8;
        let whole = reading.frame_as_high_as(rough);
        let tracked = reading.frame(self.surface).filter(|frame| frame.height > MIN_TRACKED_SHARE * whole.height);
        self.add_thoroughly(tracked.unwrap_or(whole), reading)
    }

    /// The reading that wins in a frame that is only a guess, with its own frame.
    fn vote_in(&self, guess: &Frame) -> Option<(Frame, RowReading)> {
        let reading = read_by_vote(self.surface, guess, &STANDALONE, None)?;
        if self.search.is_found(reading.centre()) {
            return None;
        }
        Some((reading.frame(self.surface)?, reading))
    }

    fn has_failed_at(&self, point: Point) -> bool {
        self.search.failed_votes.iter().any(|vote| vote.channel == self.channel && vote.frame.contains(point, 0.0))
    }

    fn is_explained(&self, point: Point) -> bool {
        self.search.is_found(point) || self.has_failed_at(point)
    }

    fn add_thoroughly(&mut self, frame: Frame, reading: &RowReading) -> Option<()> {
        match reading.decoded() {
            Some(_) => self.add_single(frame, reading.clone()),
            None => self.add_stacked(frame, reading, Effort::Thorough),
        }
    }

    fn add_single(&mut self, frame: Frame, reading: RowReading) -> Option<()> {
        let decoded = reading.decoded()?;
        self.add(vec![FoundRow { frame, row: Some(reading.row) }], decoded)
    }

    fn add_stacked(&mut self, frame: Frame, reading: &RowReading, effort: Effort) -> Option<()> {
        let (rows, decoded) = stack::gather(self.surface, frame, &reading.row, effort)?;
        self.add(rows, decoded)
    }

    fn add(&mut self, rows: Vec<FoundRow>, decoded: Decoded) -> Option<()> {
        let centre = rows[0].frame.centre();
        if self.search.is_found(centre) {
            return None;
        }
        log::debug!("{:?} is read at {centre}", decoded.symbology);
        let symbol = attach::to_decoded(self.search.channels, self.channel, rows, decoded);
        symbol.frames().for_each(|frame| self.streaks.claim(frame));
        self.search.found.push(symbol);
        Some(())
    }
}

/// Whether too few of some edges on a probe lie outside letters and read bars to be another symbol's.
fn is_text(map: &TileMap, probe: &Probe, edges: &[f32]) -> bool {
    let tiles = edges.iter().filter_map(|&edge| map.index(probe.line.point(edge)));
    tiles.filter(|&tile| !matches!(map.clutter[tile], Some(Clutter::Lettering | Clutter::ReadBars))).count()
        < MIN_EDGES.min(edges.len() * 2 / 3)
}
