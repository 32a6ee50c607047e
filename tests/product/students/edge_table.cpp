// A rasterizer with an edge table for each polygon. Its arguments plant conventions and bugs.
#include "switches.h"

struct Edge {
    int first, end;  // its rows
    Point top, bottom;
    double x(int row) const {
        if (top.y == bottom.y) return top.x;
        double down = on("no-prestep") ? row - first : row + half - top.y;
        return top.x + down * (bottom.x - top.x) / (bottom.y - top.y);
    }
};

static int at_or_after(double at) { return std::ceil(at - half); }

static bool is_on_outline(const std::vector<Point>& vertices, double x, double y) {
    for (size_t i = 0; i < vertices.size(); i++) {
        Point p = vertices[i], q = vertices[(i + 1) % vertices.size()];
        bool is_between = (x - p.x) * (x - q.x) <= 0 && (y - p.y) * (y - q.y) <= 0;
        if (is_between && (x - p.x) * (q.y - p.y) == (y - p.y) * (q.x - p.x)) return true;
    }
    return false;
}

static void fill(std::vector<Point> vertices, Point origin, Point slope) {
    std::vector<Edge> table, active;
    double area = 0, left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;
    for (size_t i = 0; i < vertices.size(); i++) {
        Point p = vertices[i], q = vertices[(i + 1) % vertices.size()];
        area += p.x * q.y - q.x * p.y;
        left = std::min(left, p.x), right = std::max(right, p.x), top = std::min(top, p.y), bottom = std::max(bottom, p.y);
        if (p.y == q.y && on("crash-on-level")) std::abort();
        if (p.y > q.y || (p.y == q.y && p.x > q.x)) std::swap(p, q);
        Edge edge{at_or_after(p.y), at_or_after(q.y), p, q};
        if (on("vertex-twice") && p.y != q.y) edge.end = std::floor(q.y - half) + 1;
        if (on("level-edges") && p.y == q.y) edge.end++;
        if (edge.first < edge.end) table.push_back(edge);
    }
    if (on("one-winding") && area > 0) return;

    for (int y = at_or_after(top); y + half <= bottom && !(on("last-row") && y + half + 1 >= bottom); y++) {
        active.erase(std::remove_if(active.begin(), active.end(), [y](Edge e) { return e.end <= y; }), active.end());
        size_t before = active.size();
        std::copy_if(table.begin(), table.end(), std::back_inserter(active), [y](Edge e) { return e.first == y; });
        if (!on("never-sorts") && (active.size() > before || !on("unsorted-edges")))
            std::sort(active.begin(), active.end(), [y](Edge l, Edge r) {
                return std::make_pair(l.x(y), l.x(y + 1)) < std::make_pair(r.x(y), r.x(y + 1));
            });
        if (active.size() % 2 && on("crash-on-odd")) std::abort();

        std::set<int> columns;
        for (size_t i = 0; i + 1 < active.size(); i += 2) {
            double xl = active[i].x(y), xr = active[on("first-to-last") ? active.size() - 1 : i + 1].x(y);
            int end = on("truncated-x") ? int(xr) + 1 : at_or_after(xr) + on("long-spans");
            for (int x = on("truncated-x") ? int(xl) : at_or_after(xl); x < end; x++) columns.insert(x);
        }
        for (int x = std::floor(left); x <= right && (on("closed-edges") || on("open-edges")); x++)
            if (is_on_outline(vertices, x + half, y + half)) on("open-edges") ? (void)columns.erase(x) : (void)columns.insert(x);
        for (int x : columns) {
            if ((is_outside(x, y) && !on("no-clamp")) || (on("short-box") && x + half + 1 >= right)) continue;
            double across = x + half + on("z-off-sample") - origin.x, down = y + (on("z-on-whole-rows") ? 0 : half) - origin.y;
            double z = origin.z + slope.x * across + (on("wrong-z-slope") ? -slope.y : slope.y) * down;
            test_and_paint(x, y, on("flat-z") ? origin.z : z);
        }
    }
}

int main(int count, char** words) {
    start(count, words);
    zstep::each_polygon([](std::vector<Point>& vertices) {
        static int polygons = 0;
        if (++polygons > 11 && on("small-table")) return;
        Point origin = vertices[0], slope = slopes(vertices);
        if (on("whole-corners"))
            for (Point& vertex : vertices) vertex = {std::floor(vertex.x), std::floor(vertex.y), vertex.z};
        if (!on("fan")) return fill(vertices, origin, slope);
        for (size_t next = 2; next < vertices.size(); next++) fill({vertices[0], vertices[next - 1], vertices[next]}, origin, slope);
    });
}
