#version 300 es
// Colours, level lines and mesh lines in one pass. `common/src/figure/raster.rs` does the same without a GPU.
precision highp float;
uniform sampler2D palette;
uniform sampler2D hatched;
uniform vec2 levels;
uniform float mesh;
uniform float line_width;
uniform vec3 light;

in float share;
in vec3 lambda;
in vec3 position;
out vec4 pixel;

float slope(float value) { return max(length(vec2(dFdx(value), dFdy(value))), 1e-12); }
float line(float distance, float width) { return clamp(0.5 * width * line_width + 0.5 - distance, 0.0, 1.0); }
float ramp(float value, float from, float to) { return clamp((value - from) / (to - from), 0.0, 1.0); }

void main() {
  vec3 colour = texture(palette, vec2((0.5 + 255.0 * clamp(share, 0.0, 1.0)) / 256.0, 0.5)).rgb;

  vec3 heights = 1.0 / vec3(slope(lambda.x), slope(lambda.y), slope(lambda.z));
  vec3 to_edge = lambda * heights;
  float element_size = max(heights.x, max(heights.y, heights.z));
  float mesh_ink = 0.4 * mesh * ramp(element_size / line_width, 3.0, 18.0)
    * line(min(to_edge.x, min(to_edge.y, to_edge.z)), 0.8);

  float level = levels.x * share + levels.y;
  float gap = 1.0 / slope(level);
  float level_ink = 0.7 * step(gap, 1e5) * line(abs(level - round(level)) * gap, 1.2) * ramp(gap / line_width, 2.0, 6.0);

  float ink = 1.0 - 0.94 * ramp(dot(colour, vec3(0.3, 0.59, 0.11)), 0.535, 0.545);
  colour = mix(colour, vec3(ink), max(mesh_ink, level_ink));

  // On the flat picture the hatching is a mark.
  float hatch = light == vec3(0.0) ? 0.0 : texture(hatched, position.xy + 0.5).r;
  float phase = (gl_FragCoord.x - 0.5 * gl_FragCoord.y) / (20.0 * line_width);
  float to_hatch = abs(phase - round(phase)) * 20.0 * line_width / sqrt(1.25);
  colour = mix(colour, vec3(1.0), 0.55 * hatch * line(to_hatch, 3.4));
  colour = mix(colour, vec3(0.1), 0.9 * hatch * line(to_hatch, 1.5));

  vec3 normal = cross(dFdx(position), dFdy(position));
  if (light != vec3(0.0) && normal != vec3(0.0)) colour *= 0.68 + 0.38 * abs(dot(normalize(normal), light));
  pixel = vec4(colour, 1.0);
}
