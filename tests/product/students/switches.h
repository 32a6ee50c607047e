// What the test rasterizers share: the switches that plant a convention or a bug, and the z-buffer.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "zstep.h"

using zstep::Point;

static std::set<std::string> switches;
// Each use looks its switch up once, since many are asked at every pixel.
#define on(name) ([] { static const bool is_on = switches.count(name) > 0; return is_on; }())

static int width, height;
static double half;  // where in its pixel a sample lies
static std::vector<double> zbuffer;

static void start(int count, char** words) {
    switches.insert(words + 1, words + count);
    width = zstep::width();
    height = zstep::height();
    half = on("integer-samples") ? 0 : 0.5;
    double far = on("z-reversed") ? -INFINITY : INFINITY;
    zbuffer.assign(width * height, on("z-starts-at-zero") ? 0 : on("z-starts-at-one") ? 1 : far);
}

static bool is_outside(int x, int y) { return x < 0 || x >= width || y < 0 || y >= height; }

inline void test_and_paint(int x, int y, double z) {
    if (is_outside(x, y) && on("crash-outside")) std::abort();
    if (on("lost-pixels") && (3 * x + y) % 23 == 0) return;
    if (on("integer-z")) z = std::trunc(z + std::copysign(1e-9, z));
    if (!is_outside(x, y)) {
        double& stored = zbuffer[(on("stale-z") ? 0 : y * width) + x];
        double gain = on("z-reversed") ? z - stored : stored - z;
        bool wins = on("later-wins-ties") ? gain > -1e-9 : gain > (on("biased") ? 0.75 : 1e-9);
        if (on("always-stores")) stored = z;
        if (!wins) return;
        if (!on("z-not-written")) stored = z;
    }
    zstep::set_pixel(on("mirrored") ? width - 1 - x : x + on("shifted"), on("y-up") ? height - 1 - y : y, z);
}

// The slopes of z, from the widest triangle at the first vertex.
inline Point slopes(const std::vector<Point>& vertices) {
    Point best{0, 0, 0}, a = vertices[0];
    for (Point b : vertices) {
        for (Point c : vertices) {
            double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
            if (area <= best.z) continue;
            best = {((b.z - a.z) * (c.y - a.y) - (c.z - a.z) * (b.y - a.y)) / area,
                    ((c.z - a.z) * (b.x - a.x) - (b.z - a.z) * (c.x - a.x)) / area, area};
        }
    }
    return best;
}
