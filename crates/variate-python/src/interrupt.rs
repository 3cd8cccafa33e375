//! Long work without the GIL, which Ctrl-C can stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::value_error;

/// How long work goes on between looks at the signals.
const PATIENCE: Duration = Duration::from_millis(50);

/// Does `work` on each piece of `values` in turn.
pub fn in_pieces<T: Send>(
    py: Python<'_>,
    values: &mut [T],
    piece: usize,
    mut work: impl FnMut(&mut [T]) -> variate::Result<()> + Send,
) -> PyResult<()> {
    let mut pieces = values.chunks_mut(piece);
    while pieces.len() > 0 {
        let spell = || -> variate::Result<()> {
            let start = Instant::now();
            while start.elapsed() < PATIENCE
                && let Some(piece) = pieces.next()
            {
                work(piece)?;
            }
            Ok(())
        };
        py.detach(spell).map_err(value_error)?;
        py.check_signals()?;
    }
    Ok(())
}

/// Runs `work` on a thread of its own. After Ctrl-C its flag is set and its result dropped.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&AtomicBool) -> variate::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    let (abandoned, receiver) = (Arc::new(AtomicBool::new(false)), Mutex::new(receiver));
    let flag = abandoned.clone();
    std::thread::Builder::new().spawn(move || drop(sender.send(work(&flag))))?;
    loop {
        match py.detach(|| receiver.lock().ok().map(|receiver| receiver.recv_timeout(PATIENCE))) {
            Some(Ok(result)) => return result.map_err(value_error),
            Some(Err(mpsc::RecvTimeoutError::Timeout)) => {
                py.check_signals().inspect_err(|_| abandoned.store(true, Ordering::Relaxed))?;
            }
            _ => {
                return Err(PyRuntimeError::new_err(
                    "the work ended without a result, which is a bug in Variate",
                ));
            }
        }
    }
}
