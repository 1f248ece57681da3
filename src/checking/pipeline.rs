//! Threads that answer queries in any order, and hand them on in the order of the input.
//!
//! Each worker takes a task from the queue, parses and answers it, and hands in its line. Whoever hands in the
//! line that is due passes it on, with those waiting behind it. The calling thread sleeps, and is the watchdog:
//! it gives up a query that overstays its timeout, and replaces the worker, which a thread pool could not do. The new
//! worker begins with the other queries of that task.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::job::{Job, Work};
use super::panics::catching;
use super::queue::{Queue, Task};
use super::row::Row;
use crate::error::{Error, Result};
use crate::files::{Fields, Item, describe};
use crate::options::Options;

/// How long after its deadline work may still stop by itself. Then it is taken to be inside one long call.
pub(crate) const GRACE: Duration = Duration::from_millis(200);
const MAX_THREADS: usize = 1_024;
/// The most lines that wait for a slow query before them. This bounds the memory.
pub(super) const WINDOW: usize = 1 << 14;
/// How often the sink is woken and the deadlines are looked at.
const TICK: Duration = Duration::from_millis(50);
/// How long a cancelled job still checks the calls that its running script has made.
const TIME_TO_FINISH_A_SCRIPT: Duration = Duration::from_secs(5);
/// As much as a main thread has, so that the number of jobs cannot decide an outcome.
const STACK_BYTES: usize = 8 << 20;

/// Where the rows go, those of each task as the line that its worker made of them.
pub(crate) trait Sink: Send + 'static {
    type Line: Send;

    fn push(&mut self, line: Self::Line);
    /// Called about twenty times a second, unless the calling thread does all the work.
    fn tick(&mut self, _bytes_read: u64) {}
    /// Whether it takes no more rows, so that the job should stop.
    fn is_closed(&self) -> bool;
}

#[derive(Clone, Copy)]
pub(crate) struct Threads {
    /// All cores if `None`.
    pub(crate) count: Option<NonZeroUsize>,
    /// Whether somebody may be waiting for each row, so that the sink needs its ticks.
    pub(crate) attended: bool,
}

struct Pipeline<S: Sink> {
    job: Job,
    line: Box<dyn Fn(Vec<Row>) -> S::Line + Send + Sync>,
    queue: Mutex<std::iter::Enumerate<Queue>>,
    /// The caller's options. Their cancellation ends a running script at once, and the job's own follows later.
    given: Options,
    /// The script that the last task came from, whose rows a cancellation does not cut off.
    script: Mutex<Option<Arc<str>>>,
    window: Mutex<Window<S>>,
    /// How many tasks are being answered.
    running: Arc<AtomicUsize>,
    /// Signals that the window has moved.
    room: Condvar,
    /// Signals that a worker has ended.
    ended: Condvar,
}

struct Window<S: Sink> {
    /// Gone once the job is over, though a worker may still be busy.
    sink: Option<S>,
    /// The number of the task whose line is due.
    due: usize,
    /// The lines from that one on, where they are ready.
    waiting: VecDeque<Option<S::Line>>,
    /// How many workers are running and not given up.
    workers: usize,
}

/// What the watchdog knows of one worker.
#[derive(Default)]
enum Watch {
    #[default]
    Idle,
    /// If the worker is still busy at `deadline`, `work` is how its task stands.
    Busy {
        number: usize,
        deadline: Instant,
        work: Work,
    },
    GivenUp,
}

/// No lock is held over code that may panic, and the data would be sound even so.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs the job until it ends, the sink closes or its options cancel it. Returns the sink, and what cut the job short.
pub(crate) fn run<S: Sink>(
    mut job: Job,
    queue: Queue,
    line: impl Fn(Vec<Row>) -> S::Line + Send + Sync + 'static,
    sink: S,
    threads: Threads,
) -> (S, Result<()>) {
    let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let count = threads.count.unwrap_or_else(cores).get().min(MAX_THREADS);
    let (bytes_read, runs_scripts) = (queue.bytes_read.clone(), queue.runs_scripts());
    let alone = count == 1 && !job.is_timed() && !threads.attended;
    let window = Mutex::new(Window { sink: Some(sink), due: 0, waiting: VecDeque::new(), workers: usize::from(alone) });
    let (queue, room, ended) = (Mutex::new(queue.enumerate()), Condvar::new(), Condvar::new());
    let running = Arc::new(AtomicUsize::new(0));
    let (given, stop, mut cancelled) = (job.options.clone(), Arc::new(AtomicBool::new(false)), None);
    job.options = job.options.among(running.clone());
    if runs_scripts {
        job.options = job.options.cancel_flag(stop.clone());
    }
    let script = Mutex::default();
    let pipeline = Arc::new(Pipeline { job, line: Box::new(line), queue, given, script, window, running, room, ended });
    if alone {
        pipeline.work(&Mutex::default(), None);
    }
    let mut watches: Vec<Arc<Mutex<Watch>>> = Vec::new();
    let mut window = lock(&pipeline.window);
    let mut outcome = Ok(());
    // The workers to start, each with any task that it takes over.
    let mut wanted: Vec<Option<(usize, Work)>> = vec![None; if alone { 0 } else { count }];
    while pipeline.is_open(&window) {
        for first in std::mem::take(&mut wanted) {
            let (shared, watch) = (pipeline.clone(), Arc::<Mutex<Watch>>::default());
            watches.push(watch.clone());
            let given = first.clone();
            match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(&watch, given)) {
                Ok(_) => window.workers += 1,
                Err(_) if window.workers > 0 => {
                    if let Some((number, work)) = first {
                        pipeline.hand_in(&mut window, number, (pipeline.line)(work.rows));
                    }
                }
                Err(error) => outcome = Err(Error::Invalid(format!("cannot start a thread: {}", describe(&error)))),
            }
        }
        if window.workers == 0 {
            break;
        }
        window = pipeline.ended.wait_timeout(window, TICK).unwrap_or_else(PoisonError::into_inner).0;
        if pipeline.given.is_cancelled()
            && cancelled.get_or_insert_with(Instant::now).elapsed() > TIME_TO_FINISH_A_SCRIPT
        {
            stop.store(true, Ordering::Relaxed);
        }
        watches.retain(|watch| {
            let Some((number, work)) = lock(watch).give_up_if_late() else { return true };
            window.workers -= 1;
            wanted.push(Some((number, work)));
            false
        });
        window.sink.iter_mut().for_each(|sink| sink.tick(bytes_read.load(Ordering::Relaxed)));
    }
    let sink = window.sink.take().expect("only this thread takes the sink");
    drop(window);
    pipeline.room.notify_all();
    if pipeline.given.is_cancelled() {
        outcome = Err(Error::Interrupted);
    }
    (sink, outcome)
}

impl Job {
    /// The first row of `item`, on this thread. Before each step, `watch` is told how long that may take, and the row if
    /// it never returns.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) fn answer_alone(&self, item: Item, watch: impl Fn(Duration, &Row)) -> Row {
        let work = self.begin(Task { file: "".into(), item: Ok(item), advice: None });
        let arm = |step: Option<(Instant, Work)>| {
            step.inspect(|(deadline, work)| watch(deadline.saturating_duration_since(Instant::now()), &work.rows[0]));
        };
        self.finish(work, &mut Fields::default(), arm).swap_remove(0)
    }
}

impl Watch {
    fn give_up_if_late(&mut self) -> Option<(usize, Work)> {
        if !matches!(self, Self::Busy { deadline, .. } if Instant::now() > *deadline + GRACE) {
            return None;
        }
        let Self::Busy { number, work, .. } = std::mem::replace(self, Self::GivenUp) else { return None };
        Some((number, work))
    }

    /// Moves on to `next`, unless the watchdog has given up.
    fn set(&mut self, next: Self) -> bool {
        let alive = !matches!(self, Self::GivenUp);
        if alive {
            *self = next;
        }
        alive
    }
}

impl<S: Sink> Pipeline<S> {
    /// After a cancellation no row is passed on: it might only say that its work was interrupted.
    fn is_open(&self, window: &Window<S>) -> bool {
        window.sink.as_ref().is_some_and(|sink| !sink.is_closed()) && !self.job.options.is_cancelled()
    }

    fn work(&self, watch: &Mutex<Watch>, mut first: Option<(usize, Work)>) {
        let mut fields = Fields::default();
        while let Some((number, work)) = first.take().or_else(|| self.next_work()) {
            let file = work.rows[0].file.clone();
            let arm = |step: Option<_>| {
                lock(watch).set(step.map_or(Watch::Idle, |(deadline, work)| Watch::Busy { number, deadline, work }));
            };
            self.running.fetch_add(1, Ordering::Relaxed);
            let line = catching(|| Ok((self.line)(self.job.finish(work, &mut fields, arm))))
                .unwrap_or_else(|error: Error| (self.line)(vec![Row::failed(file, error)]));
            self.running.fetch_sub(1, Ordering::Relaxed);
            if !lock(watch).set(Watch::Idle) {
                return;
            }
            let mut window = lock(&self.window);
            self.hand_in(&mut window, number, line);
            while window.waiting.len() >= WINDOW && self.is_open(&window) {
                window = self.room.wait(window).unwrap_or_else(PoisonError::into_inner);
            }
            if !self.is_open(&window) {
                break;
            }
        }
        lock(&self.window).workers -= 1;
        self.ended.notify_one();
    }

    fn next_work(&self) -> Option<(usize, Work)> {
        let (mut queue, mut script) = (lock(&self.queue), lock(&self.script));
        let is_cancelled = self.given.is_cancelled();
        if self.job.options.is_cancelled() || is_cancelled && script.is_none() {
            return None;
        }
        let (last, (number, task)) = (script.take(), queue.next()?);
        if is_cancelled && last.is_none_or(|last| !Arc::ptr_eq(&last, &task.file)) {
            return None;
        }
        *script = matches!(task.item, Ok(Item::Entry { .. })).then(|| task.file.clone());
        drop((queue, script));
        Some((number, self.job.begin(task)))
    }

    fn hand_in(&self, window: &mut Window<S>, number: usize, line: S::Line) {
        if !self.is_open(window) {
            return;
        }
        let place = number - window.due;
        if window.waiting.len() <= place {
            window.waiting.resize_with(place + 1, || None);
        }
        window.waiting[place] = Some(line);
        let was_full = window.waiting.len() >= WINDOW;
        while let Some(sink) = &mut window.sink
            && let Some(line) = window.waiting.front_mut().and_then(Option::take)
        {
            window.waiting.pop_front();
            window.due += 1;
            sink.push(line);
        }
        if was_full {
            self.room.notify_all();
        }
    }
}
