package dev.phygate.eval.report;

import java.util.List;

/** A heading, a paragraph of plain text, and figures. */
public record Section(String title, String text, List<? extends Figure> figures) {}
