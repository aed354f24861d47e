//! Finds PDF417 and MicroPDF417 symbols on their own: at any angle, of either polarity, mirrored or not.
//!
//! `seeds` chooses lines through tiles with parallel edges. `trigger` looks for a row pattern on each line, `trail`
//! follows it up and down its column, and `identify` reads the symbol that the column belongs to. Each step is dearer
//! than the one before, and little that is no such symbol gets past the second.

mod damaged;
mod identify;
mod seeds;
mod trail;
mod trigger;

use log::debug;

use super::print::Print;
use super::two_d::{FoundTwoD, Polarity};
use crate::geometry::{Frame, Point};
use crate::locate::Limit;
use crate::locate::claims::Claims;
use crate::locate::probe::Line;
use crate::locate::tiles::TileMap;
use seeds::Seeds;
use trigger::Trigger;

/// After so many triggers within so many modules have led nowhere, no more are followed there.
const MAX_FAILURES: usize = 6;
const FAILURE_RADIUS: f32 = 30.0;
/// A symbol that does not decode is tried again from so many other triggers, which may lie clear of its damage.
const MAX_RETRIES: usize = 3;
/// In modules: illegible remains this near to a symbol that does not decode are taken for a part of it.
const MAX_REMAINS_GAP: f32 = 20.0;
/// In modules: a trigger this near to a symbol is part of it.
const SYMBOL_MARGIN: f32 = 1.0;

/// The symbols outside `claims`, decoded or not. Those that decode join the claims.
/// `maps` has one map a channel, red first.
pub(in crate::locate) fn read(maps: &[TileMap], claims: &mut Claims) -> Result<Vec<FoundTwoD>, Limit> {
    let mut all = Vec::new();
    for (channel, map) in maps.iter().enumerate() {
        let mut seeds = Seeds::new(map, claims);
        let mut follower =
            TriggerFollower::new(Print { surface: map.surface, channel, polarity: Polarity::DarkOnLight });
        while let Some(line) = seeds.next_line() {
            follower.try_line(line, |point| claims.covers(point));
            follower.newly_decoded.drain(..).for_each(|frame| seeds.skip(&frame));
            Limit::check_count(all.len() + follower.found.len())?;
            Limit::check_work(map.surface)?;
        }
        for line in seeds.middle_lines() {
            follower.try_line(line, |point| claims.covers(point));
        }
        for (found, _) in follower.found {
            if found.corrected.is_some() {
                claims.add(&found.frame);
            }
            all.push(found);
        }
    }
    Ok(all)
}

/// The first symbol that one of `lines` crosses and that decodes.
pub(super) fn decoded_on_lines(print: Print, lines: &[Line]) -> Option<FoundTwoD> {
    let mut follower = TriggerFollower::new(print);
    lines.iter().for_each(|&line| follower.try_line(line, |_| false));
    follower.found.into_iter().map(|(found, _)| found).find(|found| found.corrected.is_some())
}

/// Follows the triggers on one line after another, and remembers where that led.
struct TriggerFollower<'a> {
    print: Print<'a>,
    /// Each with the number of times that it was tried again.
    found: Vec<(FoundTwoD, usize)>,
    newly_decoded: Vec<Frame>,
    failures: Vec<Point>,
}

impl<'a> TriggerFollower<'a> {
    fn new(print: Print<'a>) -> Self {
        Self { print, found: Vec::new(), newly_decoded: Vec::new(), failures: Vec::new() }
    }

    fn try_line(&mut self, line: Line, is_claimed: impl Fn(Point) -> bool) {
        for trigger in trigger::near(self.print.surface, line) {
            self.print.surface.count_work(self.failures.len() + self.found.len());
            if is_claimed(trigger.centre()) || self.has_failed_near(&trigger) {
                continue;
            }
            match self.found.iter_mut().find(|(found, _)| found.frame.contains(trigger.centre(), SYMBOL_MARGIN)) {
                Some((found, retries)) if found.corrected.is_some() || *retries >= MAX_RETRIES => continue,
                Some((_, retries)) => *retries += 1,
                None => {}
            }
            match identify::from(Print { polarity: trigger.polarity, ..self.print }, &trigger) {
                Some(found) if !is_claimed(found.frame.centre()) => self.add(found),
                _ => self.failures.push(trigger.centre()),
            }
        }
    }

    fn has_failed_near(&self, trigger: &Trigger) -> bool {
        let radius = FAILURE_RADIUS * trigger.right.length();
        self.failures.iter().filter(|&&failure| (failure - trigger.centre()).length() < radius).count() >= MAX_FAILURES
    }

    /// Of two findings in one place, the better read stays.
    fn add(&mut self, new: FoundTwoD) {
        let overlaps = |old: &FoundTwoD| old.is_at(&new) || are_guesses_at_one_symbol(old, &new);
        let merit = |found: &FoundTwoD| (found.corrected.is_some(), found.damage.is_none());
        if self.found.iter().any(|(old, _)| overlaps(old) && merit(old) >= merit(&new)) {
            debug!("dropped a {}: that place was read at least as well before", new.format);
            return;
        }
        self.found.retain(|(old, _)| !overlaps(old));
        self.newly_decoded.extend(new.corrected.is_some().then_some(new.frame));
        self.found.push((new, 0));
    }
}

/// The frames of a symbol that does not decode are guesses, and two of them may share only a part.
fn are_guesses_at_one_symbol(a: &FoundTwoD, b: &FoundTwoD) -> bool {
    let margin = if a.damage.is_some() || b.damage.is_some() { MAX_REMAINS_GAP } else { 0.0 };
    let reaches_into = |from: &Frame, into: &Frame| {
        let mut along_middle = (0..from.width as usize).step_by(5).map(|x| from.point(x as f32, -from.height / 2.0));
        along_middle.any(|point| into.contains(point, margin))
    };
    a.corrected.is_none()
        && b.corrected.is_none()
        && (reaches_into(&a.frame, &b.frame) || reaches_into(&b.frame, &a.frame))
}
