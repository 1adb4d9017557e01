//! The page's files, embedded in the program. No request names a file on disk.

use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("/", $name), include_str!(concat!("page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "frame.css",
    "icon.svg",
    "index.html",
    "library.css",
    "lines.css",
    "panels.css",
    "results.css",
    "api.js",
    "app.js",
    "asides.js",
    "chart.js",
    "conditions.js",
    "controls.js",
    "corpus-menu.js",
    "cross-table.js",
    "dom.js",
    "downloads.js",
    "filters.js",
    "help.js",
    "history.js",
    "labels.js",
    "lines.js",
    "messages.js",
    "passage.js",
    "query-box.js",
    "reading.js",
    "relations.js",
    "results.js",
    "secret.js",
    "slots.js",
    "state.js",
    "steps.js",
    "stored.js",
    "subcorpora.js",
    "table.js",
    "titles.js",
    "tokens.js",
    "tree.js",
    "library/corpus-list.js",
    "library/files.js",
    "library/form.js",
    "library/page.js",
    "library/report.js",
    "library/requests.js",
    "library/upload.js",
    "study/categories.js",
    "study/desk.js",
    "study/model.js",
    "study/recover.js",
    "study/start.js",
    "study/store.js",
    "study/table.js",
    "views/about.js",
    "views/coding.js",
    "views/compare.js",
    "views/concordance.js",
    "views/counts.js",
    "views/dispersion.js",
    "views/distribution.js",
    "views/lists.js",
    "views/profile.js",
    "views/reader.js",
    "views/sketch.js",
    "views/statistics.js",
    "views/welcome.js",
    "views/word-lists.js",
];

pub(super) fn find(path: &str) -> Option<Response> {
    let path = if path == "/" { "/index.html" } else { path };
    let &(_, content) = FILES.iter().find(|&&(name, _)| name == path)?;
    let kind = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(([(CONTENT_TYPE, kind)], content).into_response())
}
