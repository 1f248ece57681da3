//! Threads that answer queries in any order, and write them in the order of the input.
//!
//! Each worker takes a task from the queue, parses and answers it, and hands in its line. Whoever hands in the
//! line that is due writes it and those waiting behind it. The main thread sleeps, flushes, and is the watchdog:
//! it reports a query that overstays its timeout, and replaces the worker, which a thread pool could not do.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::inputs::{Queue, Task};
use super::output::Output;
use super::row::{Layout, Line, Row};
use crate::cli::answer::{Answer, VERIFY_TIME, caveat};
use crate::cli::failure::{self, Status, catching};
use crate::cli::options::Methods;
use crate::cli::session::GRACE;
use crate::files::{Fields, Heading, Notation, describe};
use crate::quantities::Question;
use crate::{Error, Limit, Options, Result};

pub(super) const MAX_THREADS: usize = 1_024;
/// The most lines that wait for a slow query before them. This bounds the memory.
pub(super) const WINDOW: usize = 1 << 14;
/// How often the output is flushed and the deadlines are looked at.
const TICK: Duration = Duration::from_millis(50);
/// As much as the main thread has, so that the number of jobs cannot decide an outcome.
const STACK_BYTES: usize = 8 << 20;

/// What is done with each query.
pub(super) struct Job {
    /// Always [`Answer::find`], but in tests.
    pub(super) find: fn(&Question, &Options) -> Result<Answer>,
    pub(super) options: Options,
    pub(super) notation: Notation,
    pub(super) methods: Methods,
    pub(super) timeout: Option<Duration>,
    pub(super) layout: Layout,
}

struct Pipeline {
    job: Job,
    queue: Mutex<std::iter::Enumerate<Queue>>,
    sink: Mutex<Sink>,
    /// Signals that the window has moved.
    room: Condvar,
    /// Signals that a worker has ended.
    ended: Condvar,
}

struct Sink {
    output: Output,
    /// The number of the task whose line is due.
    due: usize,
    /// The lines from that one on, where they are ready.
    waiting: VecDeque<Option<Line>>,
    /// How many workers are running and not given up.
    workers: usize,
}

/// What the watchdog knows of one worker.
#[derive(Default)]
enum Watch {
    #[default]
    Idle,
    /// If the worker is still busy at `deadline`, `row` is written for it.
    Busy {
        number: usize,
        deadline: Instant,
        row: Box<Row>,
    },
    GivenUp,
}

/// No lock is held over code that may panic, and the data would be sound even so.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs the job to its end. It is `attended` if somebody may be waiting for each row.
pub(super) fn run(job: Job, queue: Queue, output: Output, threads: usize, attended: bool) -> Status {
    let alone = threads == 1 && job.timeout.is_none() && !job.methods.verify && !attended;
    let bytes_read = queue.bytes_read.clone();
    let sink = Mutex::new(Sink { output, due: 0, waiting: VecDeque::new(), workers: usize::from(alone) });
    let (queue, room, ended) = (Mutex::new(queue.enumerate()), Condvar::new(), Condvar::new());
    let pipeline = Arc::new(Pipeline { job, queue, sink, room, ended });
    let mut watches: Vec<Arc<Mutex<Watch>>> = Vec::new();
    if alone {
        pipeline.work(&Mutex::default());
    }
    let mut sink = lock(&pipeline.sink);
    let mut status = Status::Success;
    let mut wanted = if alone { 0 } else { threads };
    while !sink.output.has_failed() {
        for _ in 0..std::mem::take(&mut wanted) {
            let (shared, watch) = (pipeline.clone(), Arc::<Mutex<Watch>>::default());
            watches.push(watch.clone());
            match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(&watch)) {
                Ok(_) => sink.workers += 1,
                Err(_) if sink.workers > 0 => {}
                Err(error) => {
                    status = failure::fail(Error::Invalid(format!("cannot start a thread: {}", describe(&error))))
                }
            }
        }
        if sink.workers == 0 {
            break;
        }
        sink = pipeline.ended.wait_timeout(sink, TICK).unwrap_or_else(PoisonError::into_inner).0;
        watches.retain(|watch| {
            let Some((number, row)) = lock(watch).give_up_if_late() else { return true };
            pipeline.hand_in(&mut sink, number, pipeline.job.layout.line(&row));
            sink.workers -= 1;
            wanted += 1;
            false
        });
        sink.output.tick(bytes_read.load(Ordering::Relaxed));
    }
    let status = status.max(sink.output.finish(&pipeline.job.layout));
    // Workers that are still busy end with the process, and must not write in the meantime.
    std::mem::forget(sink);
    status
}

impl Watch {
    fn give_up_if_late(&mut self) -> Option<(usize, Box<Row>)> {
        if !matches!(self, Self::Busy { deadline, .. } if Instant::now() > *deadline + GRACE) {
            return None;
        }
        let Self::Busy { number, row, .. } = std::mem::replace(self, Self::GivenUp) else { return None };
        Some((number, row))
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

impl Pipeline {
    fn work(&self, watch: &Mutex<Watch>) {
        let mut fields = Fields::default();
        loop {
            let Some((number, task)) = lock(&self.queue).next() else { break };
            let (file, layout) = (task.file.clone(), &self.job.layout);
            let arm = |deadline, row| _ = lock(watch).set(Watch::Busy { number, deadline, row: Box::new(row) });
            let line = catching(|| Ok(layout.line(&self.job.answer(task, &mut fields, arm))))
                .unwrap_or_else(|fault| layout.line(&Row { file, heading: Heading::default(), result: Err(fault) }));
            if !lock(watch).set(Watch::Idle) {
                return;
            }
            let mut sink = lock(&self.sink);
            self.hand_in(&mut sink, number, line);
            while sink.waiting.len() >= WINDOW {
                sink = self.room.wait(sink).unwrap_or_else(PoisonError::into_inner);
            }
            if sink.output.has_failed() {
                break;
            }
        }
        lock(&self.sink).workers -= 1;
        self.ended.notify_one();
    }

    fn hand_in(&self, sink: &mut Sink, number: usize, line: Line) {
        let place = number - sink.due;
        if sink.waiting.len() <= place {
            sink.waiting.resize_with(place + 1, || None);
        }
        sink.waiting[place] = Some(line);
        let was_full = sink.waiting.len() >= WINDOW;
        while let Some(line) = sink.waiting.front_mut().and_then(Option::take) {
            sink.waiting.pop_front();
            sink.due += 1;
            sink.output.push(&line);
        }
        if was_full {
            self.room.notify_all();
        }
    }
}

impl Job {
    /// The row for `task`. Before work that has a deadline, `arm` is told what to report if it overstays.
    fn answer(&self, task: Task, fields: &mut Fields, arm: impl Fn(Instant, Row)) -> Row {
        let Task { file, item } = task;
        let (heading, body) = match item {
            Ok(item) => item.open(),
            Err(error) => return Row { file, heading: Heading::default(), result: Err(error.into()) },
        };
        let mut row = Row { file, heading, result: Err(Error::from(Limit::Time).into()) };
        let deadline = self.timeout.map(|timeout| Instant::now() + timeout);
        if let Some(deadline) = deadline {
            arm(deadline, row.clone());
        }
        let solved = catching(|| {
            let (question, warnings) = body.question(&self.notation, fields, &self.options.until(deadline))?;
            row.heading.warnings.extend(warnings);
            row.heading.warnings.extend(caveat(&question, &self.options.until(deadline)));
            Ok(((self.find)(&question, &self.options.until(deadline))?, question))
        });
        row.result = solved.map(|(answer, question)| {
            if !self.methods.verify {
                return answer;
            }
            let deadline = Instant::now() + self.timeout.unwrap_or(VERIFY_TIME);
            arm(deadline, Row { result: Ok(answer.unverified()), ..row.clone() });
            answer.verified(&question, &self.options.until(Some(deadline)))
        });
        row
    }
}
