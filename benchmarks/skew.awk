# Prints so many points of hilly ground as text, 10 to the square metre on average.
#   -v kind=crowd    nine tenths of them lie in 1% of the area
#   -v kind=forest   trees stand on a quarter of the ground, and their crowns get four fifths of the points there
BEGIN {
  srand(1)
  side = sqrt(count / 10)
  for (i = 0; i < count; i++) {
    x = side * rand()
    y = side * rand()
    if (kind == "crowd" && rand() < 0.9) {
      x = 0.3 * side + x / 10
      y = 0.6 * side + y / 10
    }
    z = 6 * sin(x / 45) * cos(y / 35)
    if (kind == "forest" && x < side / 4 && rand() < 0.8) {
      # A tree every 8 metres. Its leaves fill the outer 2 metres of a dome.
      dx = x % 8 - 4
      dy = y % 8 - 4
      z += 12 + 3 * sin(7 * int(x / 8) + 3 * int(y / 8)) + sqrt(32 - dx * dx - dy * dy) - 2 * rand()
    }
    printf "%.5f %.5f %.5f\n", x, y, z
  }
}
