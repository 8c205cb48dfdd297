#version 300 es
// Corners are looked up by number, not given as attributes, so that each knows its place in its element.
uniform highp usampler2D triangles;
uniform highp sampler2D points;
uniform highp sampler2D lattice;
uniform int row;
uniform int corners_in_element;
uniform vec4 projection[3];
uniform vec2 size;

out float share;
out vec3 lambda;
out vec3 position;

ivec2 texel(int index) { return ivec2(index % row, index / row); }

void main() {
  vec4 point = vec4(texelFetch(points, texel(int(texelFetch(triangles, texel(gl_VertexID), 0).r)), 0).xyz, 1.0);
  share = point.z;
  lambda = texelFetch(lattice, texel(gl_VertexID % corners_in_element), 0).xyz;
  position = point.xyz * vec3(1.0, 1.0, 0.42);
  vec2 pixel = vec2(dot(projection[0], point), dot(projection[1], point));
  gl_Position = vec4((2.0 * pixel / size - 1.0) * vec2(1.0, -1.0), dot(projection[2], point), 1.0);
}
