// The course project: it takes the whole mesh, and draws it with `intervals`, a `pyramid` or an `octree`.
// Its other arguments plant bugs by their ids, and odd coverage.
#include "switches.h"

struct Box {
    Point low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};
    void add(Point p) {
        low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
        high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
    }
};

struct Polygon {
    long face;
    std::vector<Point> vertices;
    Point origin, slope;
    Box box;
    double z(int x, int y) const {
        return on("flat-z") ? origin.z : origin.z + slope.x * (x + half - origin.x) + slope.y * (y + half - origin.y);
    }

    // The first column of each span, and the one after its last.
    std::vector<int> ends(int y) const {
        std::vector<double> xs;
        for (size_t i = 0; i < vertices.size(); i++) {
            Point p = vertices[i], q = vertices[(i + 1) % vertices.size()];
            if ((p.y <= y + half) != (q.y <= y + half)) xs.push_back(p.x + (y + half - p.y) * (q.x - p.x) / (q.y - p.y));
        }
        std::sort(xs.begin(), xs.end());
        std::vector<int> columns;
        for (double x : xs) {
            bool is_right = columns.size() % 2;
            int column = on("rounded") ? std::floor(x + 0.5) + is_right : std::ceil(x - half);
            if (on("frayed") && !is_right && y % 4 == 1) column--;
            columns.push_back(std::min(std::max(column, 0), width));
        }
        return columns;
    }
};

static void paint(const Polygon& polygon, int x, int y) {
    if (y >= on("shifted")) zstep::set_face_pixel(polygon.face, x, y - on("shifted"));
}

static void intervals(const std::vector<Polygon>& polygons, int y) {
    std::map<int, std::vector<const Polygon*>> edges;
    for (const Polygon& polygon : polygons)
        for (int x : polygon.ends(y)) edges[x].push_back(&polygon);
    std::vector<const Polygon*> in;  // in the order in which they were entered
    const Polygon* front = nullptr;
    for (auto edge = edges.begin(); edge != edges.end() && std::next(edge) != edges.end(); ++edge) {
        for (const Polygon* polygon : edge->second) {
            auto place = std::find(in.begin(), in.end(), polygon);
            if (place == in.end()) in.push_back(polygon);
            else in.erase(place);
        }
        bool is_stale = on("stale-front") && front && !std::count(in.begin(), in.end(), front);
        front = nullptr;
        for (int x = edge->first; x < std::next(edge)->first && !in.empty(); x++) {
            int at = on("no-split") ? edge->first : x;
            front = in[0];
            for (const Polygon* other : in) {
                double gain = front->z(at, y) - other->z(at, y);
                if (!is_stale && (gain > 1e-9 || (gain > -1e-9 && other < front))) front = other;
            }
            paint(*front, x, y);
        }
    }
}

struct Level { int width, height; std::vector<double> cells; };
static std::vector<Level> levels;

static void refresh(int x, int y) {
    for (size_t n = 1; n < levels.size() && (x /= 2) < levels[n].width && (y /= 2) < levels[n].height; n++) {
        const Level& below = levels[n - 1];
        std::vector<double> quarters;
        for (int j = 2 * y; j < std::min(2 * y + 2, below.height); j++)
            for (int i = 2 * x; i < std::min(2 * x + 2, below.width); i++) quarters.push_back(below.cells[j * below.width + i]);
        if (on("padded") && quarters.size() < 4) quarters.push_back(-INFINITY);
        std::sort(quarters.begin(), quarters.end());
        levels[n].cells[y * levels[n].width + x] = on("nearest-for-farthest") ? quarters.front() : quarters.back();
    }
}

// Descends from a cell to those of its quarters that the box touches.
static bool is_hidden(const Box& box, int n, int x, int y) {
    static const bool takes_farthest = on("farthest-corner"), misses = on("missed-cells");
    bool is_touched = (x << n) <= box.high.x + 1 && box.low.x - 2 < (x + 1) << n && (y << n) <= box.high.y && box.low.y - 1 < (y + 1) << n;
    if (!is_touched || x << n >= width || y << n >= height) return true;
    if (x >= levels[n].width || y >= levels[n].height) return false;
    if ((takes_farthest ? box.high.z : box.low.z) > levels[n].cells[y * levels[n].width + x] + 1e-9) return true;
    if (n == 0) return false;
    for (int quarter = 0; quarter < 4; quarter++) {
        // Skipping two quarters of what is empty would lose lone polygons too.
        bool is_skipped = misses && quarter >= 2 && n == 4 && levels[0].cells[(y << n) * width + (x << n)] < box.low.z;
        if (!is_skipped && !is_hidden(box, n - 1, 2 * x + quarter % 2, 2 * y + quarter / 2)) return false;
    }
    return true;
}

static bool is_hidden(const Box& box) { return is_hidden(box, levels.size() - 1, 0, 0); }

static void draw(const Polygon& polygon) {
    if (on("pyramid") && is_hidden(polygon.box)) return zstep::culled({polygon.face});
    for (int y = std::max(polygon.box.low.y - 1, 0.0); y < height && y <= polygon.box.high.y; y++) {
        std::vector<int> ends = polygon.ends(y);
        for (size_t i = 0; i + 1 < ends.size(); i += 2) {
            for (int x = ends[i], at = x; x < ends[i + 1]; x++) {
                double z = polygon.z(at, y), &stored = levels[0].cells[y * width + x];
                bool wins = z < stored - 1e-9;
                at += wins || !on("z-stalls");
                if (wins) stored = z, refresh(x, y), paint(polygon, x, y);
            }
        }
    }
}

// Builds a node and walks it at once.
static void visit(Box box, std::vector<Polygon> polygons, int depth) {
    if (is_hidden(box)) {
        std::vector<long> faces;
        for (const Polygon& polygon : polygons) faces.push_back(polygon.face);
        return zstep::culled(faces);
    }
    Point middle{(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2, (box.low.z + box.high.z) / 2};
    auto octant = [&](Point p) { return (p.x > middle.x) + 2 * (p.y > middle.y) + 4 * (p.z > middle.z); };
    std::map<int, std::vector<Polygon>> children;
    for (const Polygon& polygon : polygons) {
        bool is_leaf = polygons.size() <= 8 || depth == 5;
        if (!is_leaf && octant(polygon.box.low) == octant(polygon.box.high)) children[octant(polygon.box.low)].push_back(polygon);
        else if (is_leaf || !on("wrong-cull")) draw(polygon);
    }
    for (auto& child : children) {
        Box part;
        part.add(middle);
        part.add({(child.first & 1 ? box.high : box.low).x, (child.first & 2 ? box.high : box.low).y, (child.first & 4 ? box.high : box.low).z});
        visit(part, child.second, depth + 1);
    }
}

int main(int count, char** words) {
    start(count, words);
    if (on("rounded")) half = 0;
    std::vector<Polygon> polygons;
    Box all;
    zstep::each_polygon([&](std::vector<Point>& vertices) {
        Polygon polygon{zstep::face(), vertices, vertices[0], slopes(vertices), {}};
        for (Point& vertex : polygon.vertices) {
            if (on("rounded")) vertex = {std::floor(vertex.x), std::floor(vertex.y), vertex.z};
            polygon.box.add(vertex), all.add(vertex);
        }
        polygons.push_back(polygon);
    });
    if (on("crash-on-odd-sizes") && (width & (width - 1))) std::abort();
    for (int w = width, h = height; levels.empty() || levels.back().cells.size() > 1;) {
        levels.push_back({w, h, std::vector<double>(w * h, on("unit-z") ? 1 : INFINITY)});
        w = std::max((w + !on("odd-size")) / 2, 1), h = std::max((h + !on("odd-size")) / 2, 1);
    }
    zstep::frame([&] {
        for (int y = 0; y < height && on("intervals"); y++) intervals(polygons, y);
        if (on("pyramid")) std::for_each(polygons.begin(), polygons.end(), draw);
        if (on("octree")) visit(all, polygons, 0);
    });
}
