// A whole pipeline for --space world, with the hook's matrices. Its arguments plant bugs by their ids, and odd coverage.
#include "switches.h"

using Vector = std::array<double, 4>;

static Vector times(const zstep::Matrix& matrix, Vector v) {
    Vector product{};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++) product[row] += matrix[row][column] * v[column];
    return product;
}

static std::vector<Vector> clipped(std::vector<Vector> face) {
    std::vector<Vector> kept;
    for (size_t i = 0; i < face.size(); i++) {
        Vector a = face[i], b = face[(i + 1) % face.size()];
        double from = a[2] + a[3], to = b[2] + b[3];
        if (from < 0 && on("near-dropped")) return {};
        if (from >= 0) kept.push_back(a);
        for (int k = 0; k < 4; k++) a[k] += (b[k] - a[k]) * from / (from - to);
        if ((from < 0) != (to < 0)) kept.push_back(a);
    }
    return on("no-near-clip") && !kept.empty() ? face : kept;
}

static double edge(Point from, Point to, double x, double y) {
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

static void triangle(long face, Point a, Point b, Point c) {
    double area = edge(a, b, c.x, c.y);
    if (area == 0 || (area > 0 && on("one-winding")) || ((area > 0) != on("culls-fronts") && zstep::camera().culls_back_faces)) return;
    int y0 = std::max(std::min({a.y, b.y, c.y}), 0.0), y1 = std::min(std::max({a.y, b.y, c.y}), height - 1.0);
    int x0 = std::max(std::min({a.x, b.x, c.x}) - 1, 0.0), x1 = std::min(std::max({a.x, b.x, c.x}) + 1, width - 1.0);
    for (int row = y0; row <= y1; row++) {
        for (int column = x0; column <= x1; column++) {
            double x = column + 0.5 + (row % 4 == 1 && on("frayed")), y = row + 0.5;
            double u = edge(b, c, x, y) / area, v = edge(c, a, x, y) / area, w = edge(a, b, x, y) / area;
            double z = u * a.z + v * b.z + w * c.z, &stored = zbuffer[row * width + column];
            if (std::min({u, v, w}) >= 0 && z < stored - 1e-12) stored = z, zstep::set_face_pixel(face, column, row);
        }
    }
}

int main(int count, char** words) {
    start(count, words);
    zstep::Camera camera = zstep::camera();
    if (on("wrong-fov") && camera.is_perspective) camera.projection[0][0] *= 0.6, camera.projection[1][1] *= 0.6;
    if (on("wrong-aspect")) camera.projection[0][0] = camera.projection[1][1];
    for (const zstep::Face& face : zstep::mesh().faces) {
        std::vector<Vector> in_clip_space;
        for (int index : face.indices) {
            Point at = zstep::mesh().vertices[index];
            in_clip_space.push_back(times(camera.projection, times(camera.view, {{at.x, at.y, at.z, 1}})));
        }
        std::vector<Point> points;
        for (Vector v : clipped(in_clip_space)) {
            Vector at = times(camera.viewport, {{v[0] / v[3], v[1] / v[3], v[2] / v[3], 1}});
            double z = on("linear-z") && camera.is_perspective ? v[3] : at[2];
            points.push_back({std::round(at[0] * 256) / 256, std::round(at[1] * 256) / 256, z});
        }
        for (size_t next = 2; next < points.size(); next++) triangle(face.number, points[0], points[next - 1], points[next]);
    }
}
