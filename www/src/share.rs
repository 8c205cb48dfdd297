//! The dialog for sharing the scene: a link, its QR code, and an HTML snippet to embed in a course page.

use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlTextAreaElement;

use crate::prelude::*;
use crate::storage::link;
use crate::widgets::*;

const SHARE: Icon = Icon("M10 13V3M6 6l4-3 4 3M4 11v6h12v-6");

pub fn share() -> View {
    let open = create_signal(false);

    (header_button(SHARE, "share.title", move || open.set(true)), dialog("share.title", open, content)).into()
}

fn content() -> View {
    let language = app().language.get().code();
    let Some((plain, embedded)) = link("").zip(link(&format!("embed=1&lang={language}"))) else {
        return note("share.too-large");
    };
    let source = embedded.replace('&', "&amp;");
    let snippet = format!(
        r#"<iframe src="{source}" title="{}" width="100%" height="560" style="border: 0" allowfullscreen></iframe>"#,
        t("page.name")
    );
    let code = qr_code(&plain);
    group(
        "share",
        (
            group("stack", (copyable("share.link", plain), note("share.link-about"), copyable("share.embed", snippet))),
            code,
        ),
    )
}

fn copyable(key: &'static str, text: String) -> View {
    let mut area = html::textarea()
        .attr("readonly", "")
        .attr("rows", "4")
        .attr("aria-label", move || t(key))
        .attr("data-control", key)
        .children(text.clone());
    let element: HtmlTextAreaElement = dom::element(&mut area);
    let outcome = create_signal(None);
    let copy = move || {
        element.select();
        // Browsers hide the clipboard from pages that are not served securely.
        let clipboard = Some(dom::window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined());
        let written = clipboard.map(|clipboard| JsFuture::from(clipboard.write_text(&text)));
        spawn_local(async move {
            let copied = if let Some(written) = written { written.await.is_ok() } else { false };
            dom::run(|| {
                outcome
                    .is_alive()
                    .then(|| outcome.set(Some(msg!(if copied { "share.copied" } else { "share.copy-by-hand" }))))
            });
        });
    };
    let said = span().class("note").attr("role", "status").children(say_live(move || outcome.get_clone()));
    let head = group("row spread", (html::h3().children(say(key)), group("row", (said, button("share.copy", copy)))));
    (head, area).into()
}

fn qr_code(link: &str) -> View {
    /// The blank border that scanners need, in QR modules (the code's small squares).
    const MARGIN: i32 = 4;
    let Ok(code) = QrCode::encode_text(link, QrCodeEcc::Low) else { return note("share.no-code") };
    let modules =
        (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y))).filter(|&(x, y)| code.get_module(x, y));
    let path: String = modules.map(|(x, y)| format!("M{} {}h1v1h-1z", x + MARGIN, y + MARGIN)).collect();
    let side = code.size() + 2 * MARGIN;
    html::svg()
        .attr("class", "qr")
        .attr("viewBox", format!("0 0 {side} {side}"))
        .attr("role", "img")
        .attr("aria-label", || t("share.code"))
        .attr("data-control", "share.code")
        .children(html::path().attr("d", path))
        .into()
}
