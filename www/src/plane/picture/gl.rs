//! The field and the surface, drawn with WebGL2.

use std::cell::OnceCell;

use common::figure::raster::{BLANK, Shading};
use common::geometry::lattice::lattice;
use common::picture::{Camera, PictureFacts, Region};
use js_sys::{Float32Array, Object, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{HtmlCanvasElement, WebGl2RenderingContext as Gl, WebGlProgram};

use super::Drawing;
use crate::prelude::*;

const TEXTURES: [&str; 5] = ["triangles", "points", "lattice", "palette", "hatched"];

/// A canvas's WebGL2 context and shaders, which draw a [`Drawing`].
pub struct Painter {
    gl: Gl,
    program: WebGlProgram,
    /// The longest side of a texture on this device. Arrays are laid out in rows of this length.
    row: u32,
    uploaded: Option<Rc<PictureFacts>>,
}

pub fn has_webgl() -> bool {
    thread_local!(static FOUND: OnceCell<bool> = const { OnceCell::new() });
    let probe = || context(dom::document().create_element("canvas").ok()?.unchecked_ref()).map(|gl| release(&gl));
    FOUND.with(|found| *found.get_or_init(|| probe().is_some()))
}

fn context(canvas: &HtmlCanvasElement) -> Option<Gl> {
    // The buffer is kept so that the browser can print the picture, or copy it as an image.
    let options = Object::new();
    Reflect::set(&options, &"preserveDrawingBuffer".into(), &JsValue::TRUE).ok()?;
    canvas.get_context_with_context_options("webgl2", &options).ok()??.dyn_into().ok()
}

/// Frees a context at once. Browsers allow few contexts, and would otherwise wait for the garbage collector.
fn release(gl: &Gl) {
    let Ok(Some(extension)) = gl.get_extension("WEBGL_lose_context") else { return };
    _ = Reflect::get(&extension, &"loseContext".into()).map(|lose| js_sys::Function::from(lose).call0(&extension));
}

impl Painter {
    pub fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        let gl = context(canvas)?;
        let program = gl.create_program()?;
        for (kind, source) in
            [(Gl::VERTEX_SHADER, include_str!("field.vert")), (Gl::FRAGMENT_SHADER, include_str!("field.frag"))]
        {
            let shader = gl.create_shader(kind)?;
            gl.shader_source(&shader, source);
            gl.compile_shader(&shader);
            gl.attach_shader(&program, &shader);
        }
        gl.link_program(&program);
        gl.get_program_parameter(&program, Gl::LINK_STATUS).as_bool().filter(|&linked| linked)?;
        gl.use_program(Some(&program));
        for (unit, name) in (0..).zip(TEXTURES) {
            gl.active_texture(Gl::TEXTURE0 + unit);
            gl.bind_texture(Gl::TEXTURE_2D, gl.create_texture().as_ref());
            for filter in [Gl::TEXTURE_MIN_FILTER, Gl::TEXTURE_MAG_FILTER] {
                gl.tex_parameteri(Gl::TEXTURE_2D, filter, Gl::NEAREST as i32);
            }
            gl.uniform1i(gl.get_uniform_location(&program, name).as_ref(), unit as i32);
        }
        gl.enable(Gl::DEPTH_TEST);
        let row = gl.get_parameter(Gl::MAX_TEXTURE_SIZE).ok()?.as_f64()? as u32;
        gl.uniform1i(gl.get_uniform_location(&program, "row").as_ref(), row as i32);
        Some(Self { gl, program, row, uploaded: None })
    }

    pub fn has_room_for(&self, drawing: &Drawing) -> bool {
        drawing.triangles.length().max(drawing.points.length() / 3).div_ceil(self.row) <= self.row
    }

    /// The pixel `ratio`, or less if the device has no canvas of that many pixels for this `size`.
    pub fn limited_ratio(&self, size: [f64; 2], ratio: f64) -> f64 {
        let longest = self.gl.get_parameter(Gl::MAX_RENDERBUFFER_SIZE).ok().and_then(|side| side.as_f64());
        ratio.min(longest.unwrap_or(f64::INFINITY).min(self.row.into()) / size[0].max(size[1]))
    }

    pub fn release(self) {
        release(&self.gl);
    }

    pub fn draw(&mut self, drawing: &Drawing, camera: &Camera, shading: Shading) {
        if self.uploaded.as_ref().is_none_or(|solved| !Rc::ptr_eq(solved, &drawing.solved)) {
            self.upload(drawing, shading);
        }
        let gl = &self.gl;
        let uniform = |name| gl.get_uniform_location(&self.program, name);
        let [a, b] =
            shading.scale.and_then(|scale| scale.levels()).filter(|_| shading.level_lines).unwrap_or([0.0, 0.5]);
        let light = camera.light().unwrap_or_default().map(|entry| entry as f32);
        let rows: Vec<f32> = camera.projection().as_flattened().iter().map(|&entry| entry as f32).collect();
        gl.uniform4fv_with_f32_array(uniform("projection").as_ref(), &rows);
        gl.uniform2f(uniform("size").as_ref(), camera.size[0] as f32, camera.size[1] as f32);
        gl.uniform1i(uniform("corners_in_element").as_ref(), 3 * drawing.solved.pieces.pow(2) as i32);
        gl.uniform2f(uniform("levels").as_ref(), a as f32, b as f32);
        gl.uniform1f(uniform("mesh").as_ref(), f32::from(shading.mesh));
        gl.uniform1f(uniform("line_width").as_ref(), shading.line_width as f32);
        gl.uniform3fv_with_f32_array(uniform("light").as_ref(), &light);

        // The browser may give a smaller buffer than was asked for.
        let ratio = f64::from(gl.drawing_buffer_height()) / camera.size[1];
        let pixels = |length: f64| (length * ratio).round() as i32;
        let frame = camera.frame;
        gl.viewport(0, 0, gl.drawing_buffer_width(), gl.drawing_buffer_height());
        gl.disable(Gl::SCISSOR_TEST);
        gl.clear(Gl::COLOR_BUFFER_BIT | Gl::DEPTH_BUFFER_BIT);
        gl.enable(Gl::SCISSOR_TEST);
        gl.scissor(
            pixels(frame.min[0]),
            pixels(camera.size[1] - frame.max[1]),
            pixels(frame.size()[0]),
            pixels(frame.size()[1]),
        );
        gl.draw_arrays(Gl::TRIANGLES, 0, drawing.triangles.length() as i32);
    }

    fn upload(&mut self, drawing: &Drawing, shading: Shading) {
        const INDEX: [u32; 3] = [Gl::R32UI, Gl::RED_INTEGER, Gl::UNSIGNED_INT];
        const VECTOR: [u32; 3] = [Gl::RGB32F, Gl::RGB, Gl::FLOAT];
        let lattice: Vec<f32> =
            lattice(drawing.solved.pieces).iter().flatten().flatten().map(|&value| value as f32).collect();
        let palette = shading.scale.map_or(vec![BLANK; 256], |scale| scale.palette());
        self.fill(0, INDEX, &drawing.triangles, drawing.triangles.length(), 1);
        self.fill(1, VECTOR, &drawing.points, drawing.points.length(), 3);
        self.fill(2, VECTOR, &Float32Array::from(&lattice[..]), lattice.len() as u32, 3);
        self.fill(3, [Gl::RGB8, Gl::RGB, Gl::UNSIGNED_BYTE], &Uint8Array::from(palette.as_flattened()), 3 * 256, 3);
        self.upload_hatching(&drawing.solved);
        self.uploaded = Some(drawing.solved.clone());
    }

    fn upload_hatching(&self, solved: &PictureFacts) {
        let (side, cells) = match solved.non_elliptic.is_empty() {
            true => (1, vec![0]),
            false => (Region::SIDE as i32, Region::of(&solved.non_elliptic, solved.bounds).cells),
        };
        self.gl.active_texture(Gl::TEXTURE4);
        _ = self.gl.tex_image_2d_with_i32_and_i32_and_i32_and_format_and_type_and_opt_u8_array(
            Gl::TEXTURE_2D,
            0,
            Gl::R8 as i32,
            side,
            side,
            0,
            Gl::RED,
            Gl::UNSIGNED_BYTE,
            Some(&cells),
        );
    }

    /// Lays an array out in a texture: its whole rows, and then the rest.
    fn fill(&self, unit: u32, [storage, format, kind]: [u32; 3], array: &Object, length: u32, channels: u32) {
        let (gl, full, texels) = (&self.gl, self.row, length / channels);
        gl.active_texture(Gl::TEXTURE0 + unit);
        let [width, height] = [texels.min(full), texels.div_ceil(full)].map(|count| count as i32);
        _ = gl.tex_image_2d_with_i32_and_i32_and_i32_and_format_and_type_and_opt_u8_array(
            Gl::TEXTURE_2D,
            0,
            storage as i32,
            width,
            height,
            0,
            format,
            kind,
            None,
        );
        for [row, width, height] in [[0, full, texels / full], [texels / full, texels % full, 1]] {
            if width * height > 0 {
                _ = gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_array_buffer_view_and_src_offset(
                    Gl::TEXTURE_2D,
                    0,
                    0,
                    row as i32,
                    width as i32,
                    height as i32,
                    format,
                    kind,
                    array,
                    row * full * channels,
                );
            }
        }
    }
}
