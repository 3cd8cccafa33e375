//! Writing any number of rows in order, on any number of threads, in bounded memory.

use std::io::Write;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};

use anyhow::Result;

use super::source::Source;
use crate::progress::Progress;

/// Values made but not yet written, over all threads; as text they take at most 13 MB.
const IN_FLIGHT: usize = 1 << 19;
/// More threads would only make the shares too small to pay.
const MOST_THREADS: usize = 32;

pub fn write_rows(
    source: &mut Source,
    rows: u64,
    threads: usize,
    out: &mut dyn Write,
) -> Result<()> {
    let mut progress = Progress::new(rows, "values");
    let mut done = 0;
    let mut write = |bytes: &[u8], rows: usize| {
        done += rows as u64;
        progress.set(done);
        out.write_all(bytes)
    };
    let threads = if source.splits() { threads.min(MOST_THREADS) } else { 1 };
    let values = if threads == 1 { 1 << 14 } else { IN_FLIGHT / (2 * threads + 2) };
    let share = (values / source.sampler().width()).max(1);
    let shares = (0..rows).step_by(share).map(|start| (rows - start).min(share as u64) as usize);
    if threads > 1 && rows > share as u64 {
        return write_in_parallel(source, shares, threads, write);
    }
    let mut bytes = Vec::new();
    for rows in shares {
        bytes.clear();
        let drawn = source.push_rows(rows, &mut bytes);
        write(&bytes, rows)?;
        drawn?;
    }
    Ok(())
}

/// One share of the rows, and where its bytes go.
struct Job {
    source: Source,
    rows: usize,
    bytes: Vec<u8>,
    reply: SyncSender<variate::Result<Vec<u8>>>,
}

/// Keeps two jobs queued for each worker, and writes their results in the order they were given.
fn write_in_parallel(
    source: &mut Source,
    mut shares: impl Iterator<Item = usize>,
    threads: usize,
    mut write: impl FnMut(&[u8], usize) -> std::io::Result<()>,
) -> Result<()> {
    let (jobs, queue) = mpsc::channel();
    let queue = &Mutex::new(queue);
    std::thread::scope(move |scope| {
        for _ in 0..threads {
            std::thread::Builder::new().spawn_scoped(scope, || work(queue))?;
        }
        let mut order = |bytes: Vec<u8>| {
            let rows = shares.next()?;
            let (reply, result) = mpsc::sync_channel(1);
            jobs.send(Job { source: source.split_off(rows), rows, bytes, reply }).ok()?;
            Some((rows, result))
        };
        let mut pending: std::collections::VecDeque<_> =
            (0..2 * threads + 2).map_while(|_| order(Vec::new())).collect();
        while let Some((rows, result)) = pending.pop_front() {
            let bytes = result.recv()??;
            write(&bytes, rows)?;
            pending.extend(order(bytes));
        }
        Ok(())
    })
}

/// Runs until the writer drops its end of the queue.
fn work(queue: &Mutex<Receiver<Job>>) {
    let next = || queue.lock().ok()?.recv().ok();
    while let Some(Job { mut source, rows, mut bytes, reply }) = next() {
        bytes.clear();
        let result = source.push_rows(rows, &mut bytes).map(|()| bytes);
        // The writer no longer listens if it has failed.
        let _ = reply.send(result);
    }
}
