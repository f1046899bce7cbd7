package org.starmesh.internal.io.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.io.catalog.CatalogEntry;
import org.starmesh.internal.io.catalog.SparkErrors;

/**
 * Writes the two tables of a mesh to a catalog, which can change only one table at a time. As with a {@link Publication}, the old
 * tables stay as they are until {@link #commit}, and closing before that removes all traces.
 *
 * <ol>
 *   <li>{@link #write} fills two staging tables, whose names end in {@code _starmesh_} and the mesh's id.
 *   <li>{@link #commit} sets the id on the staged faces. From then on the new mesh counts as published.
 *   <li>Each staging table takes the place of its old table, the faces last. Iceberg and Delta get a copy of the rows in one commit, which
 *       keeps their history. Any other table is dropped, and the staging table renamed.
 * </ol>
 *
 * <p>The last step can be repeated, so the next run finishes what a dead one began.
 */
public final class TablePublication implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TablePublication.class);

    private static final String OWN = "starmesh.";
    static final String MESH_ID = OWN + "mesh_id";
    private static final String STAGED = "_starmesh_";

    private final TablePair tables;
    private final boolean overwrite;
    private final String id;
    private final Map<String, String> properties = new TreeMap<>();
    private String format = "";

    private TablePublication(TablePair tables, boolean overwrite, String id) {
        this.tables = tables;
        this.overwrite = overwrite;
        this.id = id;
    }

    /** Checks that the tables can be written, and finishes or clears what a killed run left of them. */
    public static TablePublication begin(TablePair tables, StructType faceColumns, boolean overwrite) {
        TablePublication publication =
                new TablePublication(tables, overwrite, HexFormat.of().toHexDigits(new SecureRandom().nextLong()));
        boolean claimed = false;
        try {
            claimed = SparkErrors.analysed(
                    () -> publication.claim(faceColumns), reason -> tables.name() + ": cannot write there: " + reason);
            return publication;
        } finally {
            if (!claimed) {
                publication.close();
            }
        }
    }

    private boolean claim(StructType faceColumns) {
        Pattern staged = Pattern.compile(
                Pattern.quote(tables.name().last()) + "_(?:vertices|faces)" + STAGED + "(\\p{XDigit}{16})",
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        tables.faces().neighbours().stream()
                .map(staged::matcher)
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .distinct()
                .forEach(other -> new TablePublication(tables, true, other).recover());
        requireReplaceable();
        format = tables.existing().stream()
                .map(CatalogEntry::format)
                .filter(CatalogEntry::isVersioned)
                .findFirst()
                .orElseGet(() -> tables.faces().spark().conf().get("spark.sql.sources.default"));
        CatalogEntry trial = staged(tables.vertices());
        trial.create(faceColumns, format, Map.of());
        // A catalog may have its own idea of the format.
        String made = trial.format();
        if (!made.equals(CatalogEntry.ICEBERG)) {
            requireFreeFolders(trial.location());
        }
        if (CatalogEntry.isVersioned(made)) {
            trial.drop();
            staged(tables.faces()).create(faceColumns, format, Map.of());
        } else {
            // A catalog that cannot rename fails here, and not after an old table is dropped.
            trial.renameTo(staged(tables.faces()));
        }
        return true;
    }

    private void requireReplaceable() {
        for (CatalogEntry old : tables.existing()) {
            if (old.format().isEmpty()) {
                throw new BadInputException(old.name() + ": is a view; choose another name");
            }
            if (!CatalogEntry.isVersioned(old.format()) && old.isExternal()) {
                throw new BadInputException(old.name() + ": is an external table; drop it, or choose another name");
            }
            if (!overwrite) {
                throw new BadInputException(old.name() + ": exists already; add --overwrite to replace it");
            }
        }
    }

    /** Spark keeps a table in a folder of its name, and makes none where that folder is taken. */
    private void requireFreeFolders(String neighbour) {
        for (CatalogEntry table : List.of(tables.vertices(), tables.faces())) {
            if (neighbour.isEmpty() || table.exists()) {
                continue;
            }
            Target folder = Target.of(neighbour, table.spark().sparkContext().hadoopConfiguration())
                    .parent()
                    .child(table.name().last().toLowerCase(Locale.ROOT));
            if (!new Folder(folder).names().isEmpty()) {
                throw new BadInputException(table.name() + ": the catalog has no such table, but its folder "
                        + folder.name() + " holds files; move them away, or choose another name");
            }
        }
    }

    /** Whether the catalog forgets the tables when Spark stops. Ask before {@link #commit}. */
    public boolean isInMemoryOnly() {
        return staged(tables.faces()).isInMemoryOnly();
    }

    /** Each note becomes the property {@code starmesh.NAME} of the vertices. */
    public void write(Dataset<Row> vertices, Dataset<Row> faces, Map<String, String> notes) {
        checkClaim();
        notes.forEach((name, text) -> properties.put(OWN + name, text));
        properties.put(MESH_ID, id);
        staged(tables.vertices()).create(vertices.schema(), format, properties);
        staged(tables.vertices()).insert(vertices);
        checkClaim();
        staged(tables.faces()).insert(faces);
    }

    /** Puts what was written in the place of the old tables. */
    public void commit() {
        if (properties.isEmpty()) {
            throw new IllegalStateException("nothing was written");
        }
        checkClaim();
        requireReplaceable();
        staged(tables.faces()).setProperties(Map.of(MESH_ID, id));
        finish();
    }

    private void checkClaim() {
        if (!staged(tables.faces()).exists()) {
            String message = tables.name() + ": a later run took this output over, so this one published nothing";
            throw new UncheckedIOException(message, new IOException("the staging tables have gone"));
        }
    }

    private boolean isPublished() {
        CatalogEntry faces = staged(tables.faces());
        return faces.exists() && faces.properties().containsKey(MESH_ID);
    }

    private void recover() {
        if (!isPublished()) {
            discard();
            return;
        }
        if (staged(tables.vertices()).exists()) {
            properties.putAll(staged(tables.vertices()).properties());
            properties.keySet().removeIf(key -> !key.startsWith(OWN));
        }
        finish();
    }

    private void finish() {
        replace(tables.vertices(), properties);
        replace(tables.faces(), Map.of(MESH_ID, id));
    }

    private void replace(CatalogEntry table, Map<String, String> own) {
        CatalogEntry staged = staged(table);
        if (!staged.exists()) {
            return;
        }
        String kind = staged.format();
        if (!CatalogEntry.isVersioned(kind)) {
            table.drop();
            staged.renameTo(table);
            return;
        }
        Map<String, String> all = new TreeMap<>(own);
        if (table.exists() && table.format().equals(kind)) {
            // A replacement keeps the properties that it does not name, and the old mesh's shift would be wrong.
            table.properties().keySet().stream()
                    .filter(key -> key.startsWith(OWN))
                    .forEach(key -> all.putIfAbsent(key, ""));
        } else {
            table.drop();
        }
        table.replace(staged.rows(), kind, all);
        staged.drop();
    }

    /** The faces go first, since they are the claim. */
    private void discard() {
        staged(tables.faces()).drop();
        staged(tables.vertices()).drop();
    }

    private CatalogEntry staged(CatalogEntry table) {
        return table.withSuffix(STAGED + id);
    }

    @Override
    public void close() {
        try {
            if (!isPublished()) {
                discard();
            }
        } catch (Exception e) {
            // Not only runtime exceptions: Spark throws checked ones that no signature declares.
            LOG.warn("{}: the next run will clear the staging tables that are left", tables.name(), e);
        }
    }
}
