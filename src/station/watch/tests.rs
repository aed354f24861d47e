//! The folder as a network share shows it, with no events, on a clock that the tests wind on.

use std::fs::File;
use std::time::UNIX_EPOCH;

use tempfile::TempDir;

use super::hints::Writer;
use super::pending::PATIENCE;
use super::sweep::Sweeper;
use super::*;
use crate::station::grading::MAX_TURN_PAGES;
use crate::station::notices::Notifier;
use crate::verify::Settings;

const GOOD: &[u8] = include_bytes!("../../../samples/good-ean-13-cc-a.png");
const BAD: &[u8] = include_bytes!("../../../samples/quiet-zone-upc-e.png");
const BLANK_PAGE: &[u8] = b"P5 2 2 255 wxyz";
/// Long enough for a whole file, and too short to give up on a broken one.
const MOMENT: Duration = Duration::from_secs(3);

struct Bench<'a> {
    inbox: Inbox<'a>,
    sweeper: Sweeper<'a>,
    now: Instant,
}

/// The data folder lies within the watched one.
fn on_bench(test: impl FnOnce(&mut Bench)) {
    let temporary = TempDir::new().unwrap();
    let (root, data) = (temporary.path().join("in"), temporary.path().join("in/data"));
    let station = Station::open(&data, &Settings::default(), None, Notifier::new(|_| ()), |_| ()).unwrap();
    let folder = Folder::new(Folder::root(&root).unwrap(), &data).unwrap();
    test(&mut Bench { inbox: Inbox::new(&folder, &station), sweeper: Sweeper::new(&folder), now: Instant::now() });
}

impl Bench<'_> {
    fn path(&self, name: &str) -> PathBuf {
        self.inbox.folder.root.join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        // The station never reads a file within a tick of the file system's clock, but the wound clock does.
        thread::sleep(Duration::from_millis(20));
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn backdate(&self, name: &str) {
        File::options().write(true).open(self.path(name)).unwrap().set_modified(UNIX_EPOCH + PATIENCE).unwrap();
    }

    fn tell(&mut self, name: &str, writer: Writer) {
        self.inbox.notice(Path::new(name), Hint { writer, is_saved: true }, self.now);
    }

    /// Sweeps, lets the time pass, and returns the file and verdict of each new result.
    fn wait(&mut self, time: Duration) -> Vec<String> {
        let store = &self.inbox.station.store;
        let before = store.newest().unwrap();
        self.sweeper.pass(true, &mut |name| self.inbox.notice(name, Hint::default(), self.now)).unwrap();
        self.now += time;
        while self.inbox.work(self.now) && (self.inbox.turns.unfinished > 0 || !self.inbox.batch(self.now).is_empty()) {
        }
        let entries = store.entries_of(1, before, i64::MAX).unwrap();
        entries.iter().map(|entry| format!("{} {}", entry.report().unwrap().file, entry.verdict.code())).collect()
    }
}

const NOTHING: [&str; 0] = [];

#[test]
fn a_slow_copy_is_graded_once_wherever_it_stalls() {
    on_bench(|bench| {
        let mut results = Vec::new();
        for length in [0, 5, 40, GOOD.len() / 2, GOOD.len() - 13, GOOD.len() - 12, GOOD.len() - 1, GOOD.len()] {
            bench.write("a.png", &GOOD[..length]);
            results.extend(bench.wait(MOMENT));
        }
        assert_eq!(results, ["a.png pass"]);
        assert_eq!(bench.wait(PATIENCE), NOTHING);
    });
}

#[test]
fn a_file_that_stays_broken_gets_an_error_unless_its_writer_is_still_at_it() {
    on_bench(|bench| {
        bench.write("broken.png", &GOOD[..500]);
        bench.write("open.png", &GOOD[..500]);
        bench.tell("open.png", Writer::Busy);
        assert_eq!(bench.wait(MOMENT), NOTHING);
        assert_eq!(bench.wait(PATIENCE), ["broken.png error"]);
        bench.write("broken.png", GOOD);
        bench.write("open.png", GOOD);
        assert_eq!(bench.wait(MOMENT), ["broken.png pass", "open.png pass"]);
    });
}

#[test]
fn a_file_whose_size_comes_first_is_not_graded_half_filled() {
    on_bench(|bench| {
        let page = |last_half: u8| [&b"P5 100 100 255 "[..], &[200; 5000], &[last_half; 5000]].concat();
        bench.write("a.pgm", &page(0));
        assert_eq!(bench.wait(MOMENT), NOTHING);
        bench.write("a.pgm", &page(200));
        assert_eq!(bench.wait(MOMENT), ["a.pgm no-symbol"]);
    });
}

#[test]
fn a_file_that_gains_pages_gets_results_for_those_alone() {
    on_bench(|bench| {
        bench.write("a.pgm", &BLANK_PAGE.repeat(2));
        assert_eq!(bench.wait(MOMENT).len(), 2);
        bench.write("a.pgm", &BLANK_PAGE.repeat(3));
        assert_eq!(bench.wait(MOMENT).len(), 1);
        assert_eq!(bench.inbox.station.store.entry(3).unwrap().unwrap().report().unwrap().page, 3);
        bench.write("a.pgm", &b"P5 2 2 255 else".repeat(4));
        assert_eq!(bench.wait(MOMENT).len(), 4, "other pages under the same name");
    });
}

#[cfg(unix)]
#[test]
fn a_name_used_again_counts_even_with_the_same_size_and_time() {
    on_bench(|bench| {
        let mut padded = BAD.to_vec();
        padded.resize(GOOD.len(), b' ');
        for (bytes, result) in [(GOOD, "a.png pass"), (&padded, "a.png fail"), (GOOD, "a.png pass")] {
            bench.write("a.png", bytes);
            bench.backdate("a.png");
            assert_eq!(bench.wait(MOMENT), [result]);
        }
    });
}

#[test]
fn touching_or_moving_makes_no_new_label_but_saving_copying_and_linking_do() {
    on_bench(|bench| {
        bench.write("a.png", GOOD);
        assert_eq!(bench.wait(MOMENT), ["a.png pass"]);
        bench.backdate("a.png");
        assert_eq!(bench.wait(MOMENT), NOTHING);
        fs::rename(bench.path("a.png"), bench.path("b.png")).unwrap();
        assert_eq!(bench.wait(MOMENT), NOTHING);
        // This is all that `touch -m` shows of itself too.
        bench.write("b.png", GOOD);
        bench.tell("b.png", Writer::Done);
        assert_eq!(bench.wait(MOMENT), NOTHING);
        fs::write(bench.path(".draft"), GOOD).unwrap();
        fs::rename(bench.path(".draft"), bench.path("b.png")).unwrap();
        bench.tell("b.png", Writer::Done);
        assert_eq!(bench.wait(MOMENT), ["b.png pass"]);
        bench.write("c.png", GOOD);
        assert_eq!(bench.wait(MOMENT), ["c.png pass"]);
        fs::hard_link(bench.path("c.png"), bench.path("d.png")).unwrap();
        assert_eq!(bench.wait(MOMENT), ["d.png pass"]);
    });
}

#[test]
fn subfolders_count_and_the_rest_is_left_alone() {
    on_bench(|bench| {
        for name in ["day/1/a.png", ".hidden/b.png", "c.png.part", "data/d.png"] {
            bench.write(name, GOOD);
        }
        for name in ["notes.txt", "label.zpl", "day/artwork.SVG"] {
            bench.write(name, b"no picture");
        }
        assert_eq!(bench.wait(PATIENCE), [format!("{} pass", Path::new("day").join("1").join("a.png").display())]);
        assert!(bench.inbox.pending.is_empty());
        let skipped = bench.inbox.station.notifier.notices().skipped;
        assert!(skipped.count == 2 && skipped.names[0].ends_with("artwork.SVG") && skipped.names[1] == "label.zpl");
    });
}

#[test]
fn a_full_disk_is_shown_and_delays_results_without_dropping_them() {
    on_bench(|bench| {
        let station = bench.inbox.station;
        station.store.leave_room(0);
        bench.write("a.png", GOOD);
        assert_eq!(bench.wait(MOMENT), NOTHING);
        assert!(station.notifier.notices().troubles[&Trouble::Record].contains("the disk is full"));

        bench.write("b.png", BAD);
        bench.write("c.png", GOOD);
        bench.tell("a.png", Writer::Done);
        assert_eq!(bench.wait(MOMENT), NOTHING);
        assert_eq!(station.notifier.notices().waiting, 3);
        for name in ["a.png", "c.png"] {
            fs::remove_file(bench.path(name)).unwrap();
            bench.tell(name, Writer::Unknown);
        }
        station.store.leave_room(10_000);
        assert_eq!(bench.wait(MOMENT), ["a.png pass", "b.png fail"]);
        let troubles: Vec<_> = station.notifier.notices().troubles.into_iter().collect();
        assert!(matches!(&troubles[..], [(Trouble::Missed, message)] if message.contains("c.png")), "{troubles:?}");
    });
}

#[test]
fn a_file_that_leaves_a_share_during_a_full_disk_is_missed_aloud() {
    on_bench(|bench| {
        let station = bench.inbox.station;
        station.store.leave_room(0);
        for name in ["a.png", "b.png"] {
            bench.write(name, GOOD);
            assert_eq!(bench.wait(MOMENT), NOTHING);
        }
        fs::remove_file(bench.path("b.png")).unwrap();
        station.store.leave_room(10_000);
        assert_eq!(bench.wait(MOMENT), ["a.png pass"]);
        assert!(station.notifier.notices().troubles[&Trouble::Missed].contains("b.png"));
    });
}

#[test]
fn a_copy_that_moves_on_while_it_is_read_is_not_missed() {
    on_bench(|bench| {
        for (name, bytes) in [("a.png", GOOD), ("b.png", &GOOD[..500])] {
            bench.write(name, bytes);
            bench.tell(name, Writer::Unknown);
        }
        bench.write("b.png", GOOD);
        bench.now += MOMENT;
        assert!(bench.inbox.work(bench.now));
        assert_eq!(bench.wait(MOMENT), ["b.png pass"]);
        assert!(bench.inbox.station.notifier.notices().troubles.is_empty());
    });
}

#[test]
fn a_quick_sweep_finds_new_names_and_leaves_old_files_to_the_full_one() {
    on_bench(|bench| {
        let found = |bench: &mut Bench, is_full| {
            let mut names = Vec::new();
            bench.sweeper.pass(is_full, &mut |name| names.push(name.display().to_string())).unwrap();
            names
        };
        bench.write("old.png", GOOD);
        assert_eq!(found(bench, false), ["old.png"]);
        assert_eq!(found(bench, false), NOTHING);
        bench.write("old.png", BAD);
        bench.write("new.png", GOOD);
        assert_eq!(found(bench, false), ["new.png"]);
        assert_eq!(found(bench, true), ["old.png"]);
    });
}

#[test]
fn a_long_file_takes_turns_and_is_finished_after_a_restart_although_it_has_left() {
    on_bench(|bench| {
        let (store, pages) = (&bench.inbox.station.store, 3 * MAX_TURN_PAGES + 1);
        bench.write("long.pgm", &BLANK_PAGE.repeat(pages));
        bench.tell("long.pgm", Writer::Done);
        assert!(bench.inbox.work(bench.now + MOMENT));
        let progress = store.long_files().unwrap()[0].progress;
        assert_eq!((i64::from(progress.next_page), progress.pages), (store.newest().unwrap() + 1, pages as u32));
        assert_eq!(bench.inbox.station.notifier.notices().waiting, 1);

        fs::remove_file(bench.path("long.pgm")).unwrap();
        bench.inbox = Inbox::new(bench.inbox.folder, bench.inbox.station);
        bench.write("label.png", GOOD);
        assert_eq!(bench.wait(MOMENT)[..2], ["label.png pass", "long.pgm no-symbol"]);
        let reports = store.entries_of(1, 0, i64::MAX).unwrap().into_iter().map(|entry| entry.report().unwrap());
        let numbers = reports.filter(|report| report.file == "long.pgm").map(|report| report.page as usize);
        assert!(numbers.eq(1..=pages) && store.long_files().unwrap().is_empty());
    });
}

#[test]
fn a_file_that_the_station_died_on_goes_alone_and_after_a_second_death_gets_an_error() {
    on_bench(|bench| {
        let die_at = |bench: &Bench, name: &str| {
            let stamp = Stamp::of(&fs::metadata(bench.path(name)).unwrap());
            bench.inbox.station.crash_markers.die_at(&work_name(Path::new(name), stamp));
        };
        for name in ["a.png", "b.png", "c.png"] {
            bench.write(name, GOOD);
            bench.tell(name, Writer::Done);
        }
        die_at(bench, "b.png");
        die_at(bench, "c.png");
        assert_eq!(bench.inbox.batch(bench.now + MOMENT), [Path::new("b.png")]);
        die_at(bench, "b.png");
        assert_eq!(bench.wait(MOMENT), ["c.png pass", "a.png pass", "b.png error"]);
        bench.tell("b.png", Writer::Unknown);
        assert_eq!(bench.wait(PATIENCE), NOTHING);
    });
}

#[test]
fn a_long_file_that_the_station_died_on_twice_gets_one_error_for_its_other_pages() {
    on_bench(|bench| {
        let station = bench.inbox.station;
        bench.write("long.pgm", &BLANK_PAGE.repeat(3 * MAX_TURN_PAGES));
        bench.tell("long.pgm", Writer::Done);
        assert!(bench.inbox.work(bench.now + MOMENT));
        let turn = turns::work_name(&station.store.long_files().unwrap()[0]);
        station.crash_markers.die_at(&turn);
        station.crash_markers.die_at(&turn);
        assert_eq!(bench.wait(MOMENT), ["long.pgm error"]);
        let last = station.store.entry(station.store.newest().unwrap()).unwrap().unwrap().report().unwrap();
        assert!(last.error.unwrap().contains(&format!("pages {} to {}", last.page, 3 * MAX_TURN_PAGES)));
    });
}
