//! Errors and notes on standard error.

use std::fmt;
use std::io::{IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// An error together with the spec that it points into.
#[derive(Debug)]
struct Located {
    spec: String,
    error: variate::Error,
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Located {}

/// For `map_err` on reading `spec`, so that the report can underline the cause.
pub fn in_spec(spec: &str) -> impl FnOnce(variate::Error) -> anyhow::Error {
    move |error| Located { spec: spec.to_owned(), error }.into()
}

/// Writes a line to standard error, where a failure to write is of no consequence.
pub fn note(message: impl fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn report(error: &anyhow::Error) {
    let message = format!("{error:#}");
    let place = error
        .downcast_ref::<Located>()
        .and_then(|located| Some((&located.spec, located.error.span()?)));
    match place {
        Some((spec, span)) if span.end > 0 => {
            let snippet = Snippet::source(spec).annotation(AnnotationKind::Primary.span(span));
            let coloured =
                std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
            let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
            note(renderer.render(&[Level::ERROR.primary_title(message).element(snippet)]));
        }
        _ => note(format_args!("error: {message}")),
    }
}
