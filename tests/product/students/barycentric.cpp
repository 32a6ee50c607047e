// A rasterizer that tries each pixel of a triangle's box. Its arguments plant conventions and bugs.
#include "switches.h"

static double edge(Point from, Point to, double x, double y) {
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

static bool is_inside(Point from, Point to, double x, double y) {
    double side = edge(from, to, x, y);
    if (side != 0 || on("open-edges")) return side > 0;
    return on("closed-edges") || to.y < from.y || (to.y == from.y && to.x > from.x);
}

static void triangle(Point a, Point b, Point c) {
    if (on("whole-corners"))
        for (Point* vertex : {&a, &b, &c}) *vertex = {std::round(vertex->x), std::round(vertex->y), vertex->z};
    if (on("half-added"))
        for (Point* vertex : {&a, &b, &c}) *vertex = {std::trunc(vertex->x + 0.5), std::trunc(vertex->y + 0.5), vertex->z};
    if (edge(a, b, c.x, c.y) < 0 && !on("one-winding")) std::swap(b, c);
    double area = edge(a, b, c.x, c.y);
    if (area <= 0) return;

    double left = std::min({a.x, b.x, c.x}), right = std::max({a.x, b.x, c.x});
    double top = std::min({a.y, b.y, c.y}), bottom = std::max({a.y, b.y, c.y});
    int x0 = std::floor(left), x1 = std::ceil(right), y0 = std::floor(top), y1 = std::ceil(bottom);
    if (on("short-box")) x0++, y0++;
    if (on("last-row")) y1 = std::ceil(bottom - half) - 2;
    if (!on("no-clamp") && !on("crash-outside")) {
        x0 = std::max(x0, 0), x1 = std::min(x1, width - 1);
        y0 = std::max(y0, 0), y1 = std::min(y1, height - 1);
    }
    for (int row = y0; row <= y1; row++) {
        for (int column = x0; column <= x1; column++) {
            double x = column + half, y = row + half;
            if (!is_inside(a, b, x, y) || !is_inside(b, c, x, y) || !is_inside(c, a, x, y)) continue;
            if (on("z-off-sample")) x += 0.5 - 2 * half, y += 0.5 - 2 * half;
            double of_a = edge(b, c, x, y), of_b = edge(c, a, x, y), of_c = edge(a, b, x, y);
            if (on("wrong-z-slope")) std::swap(of_a, of_b);
            double z = (of_a * a.z + of_b * b.z + of_c * c.z) / (on("undivided") ? 1 : area);
            test_and_paint(column, row, on("flat-z") ? (a.z + b.z + c.z) / 3 : z);
        }
    }
}

int main(int count, char** words) {
    start(count, words);
    if (!on("fan")) return zstep::each_triangle(triangle), 0;
    zstep::each_polygon([](std::vector<Point>& vertices) {
        for (size_t next = 2; next < vertices.size(); next++) triangle(vertices[0], vertices[next - 1], vertices[next]);
    });
}
