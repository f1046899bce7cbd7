package org.starmesh.internal.io.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.pipeline.lod.LodTile;

/** The JSON files of a 3D Tiles 1.1 tree. They lie side by side, so a tile has the same URI in each. */
final class TilesetJson {
    private TilesetJson() {}

    static String contentName(LodTile tile) {
        return "level" + tile.level() + "/" + tile.firstLeaf() + ".glb";
    }

    /** The file of the root. Its transform may be empty. */
    static byte[] top(LodTile root, double[] transform) {
        ObjectNode tile = tree(root);
        if (transform.length > 0) {
            tile.set("transform", Json.array(transform));
        }
        // This is the error of showing nothing.
        return file(tile, Math.max(root.box().diagonal(), error(root)));
    }

    /** The files that a tile links to, by name. */
    static Map<String, byte[]> subtrees(LodTile parent) {
        return parent.subtrees().stream()
                .collect(Collectors.toMap(TilesetJson::subtreeName, child -> file(tree(child), error(parent))));
    }

    private static String subtreeName(LodTile tile) {
        return "level" + tile.level() + "-" + tile.firstLeaf() + ".json";
    }

    private static byte[] file(ObjectNode root, double error) {
        ObjectNode tileset = Json.object();
        tileset.putObject("asset").put("version", "1.1");
        tileset.put("geometricError", error).set("root", root.put("refine", "REPLACE"));
        return (tileset + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static ObjectNode tree(LodTile tile) {
        ObjectNode node = node(tile, error(tile), contentName(tile));
        for (LodTile child : tile.children()) {
            // A link has its parent's error, so that a viewer which refines the parent follows it.
            node.withArray("children").add(child.link() ? node(child, error(tile), subtreeName(child)) : tree(child));
        }
        return node;
    }

    private static ObjectNode node(LodTile tile, double error, String uri) {
        ObjectNode node = Json.object();
        Box box = tile.box().grown(rounding(tile));
        ArrayNode numbers = Json.array(box.centre(0), box.centre(1), box.centre(2));
        for (int at = 0; at < 9; at++) {
            numbers.add(at / 3 == at % 3 ? (box.high(at / 3) - box.low(at / 3)) / 2 : 0);
        }
        node.putObject("boundingVolume").set("box", numbers);
        node.put("geometricError", error).putObject("content").put("uri", uri);
        return node;
    }

    private static double error(LodTile tile) {
        return tile.error() + rounding(tile);
    }

    /** This also gives the box of a flat tile a height. */
    private static double rounding(LodTile tile) {
        return CompressedGlb.ROUNDING_SHARE * tile.box().longestSide();
    }
}
