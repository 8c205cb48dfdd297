//! The plane's picture as an SVG file, as far as a scene's view determines it.

use common::figure::{Remark, Svg};
use common::message::{Language, Message, Refusal, msg};
use common::picture::{FieldView, Layout, Mark, Overlay, PictureFacts, Stage};
use common::report::Report;
use common::scene::PlaneScene;

use crate::formats::export::picture::Plot;
use crate::labs::Observer;
use crate::labs::plane::Session;

/// The size of a picture, with its axes, in CSS pixels. That of a wide domain is less tall.
const SIZE: [f64; 2] = [700.0, 600.0];
const LEAST_HEIGHT: f64 = 260.0;

/// `session` has just solved `scene`, and given `report`.
pub fn file(
    session: &mut Session,
    scene: &PlaneScene,
    report: Report,
    language: Language,
    observer: &mut dyn Observer,
) -> Result<String, Refusal> {
    let heading = scene.view.compare.then(|| msg!("export.own-operator"));
    let mut pictures = vec![picture(session, scene, report, (heading, ""), language, observer)?];
    if scene.view.compare {
        let laplacian = scene.with_laplacian();
        let names = (Some(msg!("export.laplacian")), "comparison-");
        let report = session.solve(&laplacian, observer)?;
        pictures.insert(0, picture(session, &laplacian, report, names, language, observer)?);
    }
    let (panels, remarks): (Vec<_>, Vec<_>) = pictures.into_iter().unzip();
    let mut remarks: Vec<_> = remarks.into_iter().flatten().collect();
    remarks.dedup();
    Ok(Svg::grid(&panels, 2).with_remarks(&remarks, language).file(&Message::new(scene.view.field.key()), language))
}

fn picture(
    session: &mut Session,
    scene: &PlaneScene,
    report: Report,
    (heading, prefix): (Option<Message>, &str),
    language: Language,
    observer: &mut dyn Observer,
) -> Result<(Svg, Option<Remark>), Refusal> {
    let view = &scene.view;
    let picture = session.picture(view.field, observer)?;
    let (field, bounds, range, pieces) = (view.field, picture.bounds, picture.range, picture.pieces);
    let (outline, non_elliptic) = (session.outline(), session.non_elliptic_region());
    let facts = PictureFacts {
        report,
        field,
        bounds,
        range,
        pieces,
        outline,
        regions: Vec::new(),
        non_elliptic,
        overlay: Overlay::default(),
    };

    let aspect =
        if view.window.is_none() && view.surface.is_none() { bounds.size()[1] / bounds.size()[0] } else { 1.0 };
    let layout = Layout::new([SIZE[0], (SIZE[1] * (aspect + 0.1)).round().clamp(LEAST_HEIGHT, SIZE[1])], 1.0);
    let camera = layout.camera(bounds, range, view.window, view.surface);
    let seen = FieldView::new(&facts, camera, facts.shading(view, 1.0));
    let plot = Plot { view: &seen, points: &picture.points, triangles: &picture.triangles };

    let (caption, heading) = (Message::new(field.key()).text(language), heading.map(|name| name.text(language)));
    let stage = Stage { layout, camera, range, snap: false };
    let svg = stage.to_svg(&plot.to_svg(), &marks(scene, &facts), &caption, heading.as_deref(), prefix);
    Ok((svg, facts.remark(scene.exact.is_none())))
}

fn marks(scene: &PlaneScene, facts: &PictureFacts) -> Vec<Mark> {
    let outline = Mark::boundary(scene, &facts.outline).into_iter().chain(Mark::sources(scene));
    [Mark::non_elliptic(facts)].into_iter().chain(outline).chain(Mark::warnings(facts)).collect()
}
