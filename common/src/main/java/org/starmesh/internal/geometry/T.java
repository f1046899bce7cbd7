package org.starmesh.internal.geometry;

/** Scratch. */
public final class T {
    public static double d(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }

    public static int i(String name, int value) {
        return Integer.getInteger(name, value);
    }

    public static final double PATCH = d("patch", 1);
    public static final double ORIGIN = d("origin", 0.8);
    public static final double CORR = d("corr", 0.4);
    public static final double A = d("A", 0);
    public static final double B = d("B", 0);
    public static final double C = d("C", 0);

    public static final int CROSS = i("cross", 4);

    public static final double LONGEST = d("longest", 1.5);
    public static final double LEVEL = Math.cos(Math.toRadians(d("level", 3)));
}
