package org.starmesh.internal.formats.core;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The little that has to be understood of a coordinate system, which is WKT, PROJJSON or {@code EPSG:code}. */
public final class Crs {
    /** What stands for a system that is known to be in degrees, and has no code. */
    public static final String UNNAMED_GEOGRAPHIC = "GEOGCS[\"unknown\"]";

    private static final Pattern CODE = Pattern.compile("(?i)EPSG:(\\d{1,6})(\\+\\d+)?");
    private static final Pattern PROJECTED =
            Pattern.compile("(?i)\\b(PROJCS|PROJCRS|PROJECTEDCRS)\\s*[\\[(]|\"ProjectedCRS\"");
    private static final Pattern GEOGRAPHIC = Pattern.compile(
            "(?i)\\b(GEOGCS|GEOGCRS|GEOGRAPHICCRS)\\s*[\\[(]|CS\\[ellipsoidal|\"GeographicCRS\"|^OGC:CRS84|\\+proj=longlat");
    private static final Pattern CARTESIAN =
            Pattern.compile("(?i)\\bGEOCCS\\s*[\\[(]|CS\\[Cartesian|\"subtype\"\\s*:\\s*\"Cartesian\"");
    private static final Pattern LAST_ID =
            Pattern.compile("(?i)\\b(?:AUTHORITY|ID)\\[\"EPSG\",\\s*\"?(\\d{1,6})\"?]\\s*]$");

    /** The geographic systems in wide use. EPSG's block for them also holds some geocentric and projected ones. */
    private static final Set<String> GEOGRAPHIC_CODES = Set.of(
            "4326", "4979", "4258", "4937", "4269", "4267", "4152", "4759", "6318", "6319", "4617", "4283", "7844",
            "4167", "4171", "4277", "4230", "4314", "4490", "4612", "6668", "4674", "4619", "4148");

    private Crs() {}

    public static boolean isGeographic(String crs) {
        Matcher code = CODE.matcher(crs);
        if (code.matches()) {
            return GEOGRAPHIC_CODES.contains(code.group(1));
        }
        return GEOGRAPHIC.matcher(crs).find()
                && !PROJECTED.matcher(crs).find()
                && !CARTESIAN.matcher(crs).find();
    }

    /** The horizontal system as {@code EPSG:code}, or empty if the text gives it no code. */
    public static String code(String crs) {
        Matcher code = CODE.matcher(crs);
        if (code.matches()) {
            return "EPSG:" + code.group(1);
        }
        Matcher projected = PROJECTED.matcher(crs);
        Matcher geographic = GEOGRAPHIC.matcher(crs);
        int start = projected.find() ? projected.start() : geographic.find() ? geographic.start() : -1;
        if (start < 0 || crs.startsWith("{")) {
            return "";
        }
        Matcher id = LAST_ID.matcher(crs.substring(start, endOfNode(crs, start)));
        return id.find() ? "EPSG:" + id.group(1) : "";
    }

    private static int endOfNode(String wkt, int start) {
        int depth = 0;
        boolean quoted = false;
        for (int at = start; at < wkt.length(); at++) {
            char c = wkt.charAt(at);
            quoted ^= c == '"';
            if (!quoted && c == '[') {
                depth++;
            } else if (!quoted && c == ']' && --depth == 0) {
                return at + 1;
            }
        }
        return start;
    }
}
