package dev.cqlgate.bench;

import java.util.List;

/** The gateway's ratio in each contest as an SVG bar chart, readable in light and dark. */
final class Chart {
  private static final int WIDTH = 760;
  private static final int LABELS = 250;
  private static final int TOP = 58;
  private static final int ROW = 30;

  private Chart() {}

  static String of(List<Contest.Result> contests) {
    double maxRatio =
        contests.stream().mapToDouble(c -> Math.max(c.gatewayRatio(), c.target())).max().orElse(1);
    double scale = (WIDTH - LABELS - 60) / Math.max(1, maxRatio);
    int bottom = TOP + ROW * contests.size();
    StringBuilder bars = new StringBuilder();
    int y = TOP;
    for (Contest.Result contest : contests) {
      double ratio = contest.gatewayRatio();
      bars.append(
          """
            <g transform="translate(%d %d)">
              <text x="-10" y="15" text-anchor="end">%s</text>
              <rect class="%s" width="%.0f" height="20" rx="2"/>
              <path class="target" d="M%.0f -2v24"/>
              <text x="%.0f" y="15">%.2f</text>
            </g>
          """
              .formatted(
                  LABELS,
                  y,
                  contest.work(),
                  ratio >= contest.target() ? "met" : "missed",
                  ratio * scale,
                  contest.target() * scale,
                  Math.max(ratio, contest.target()) * scale + 8,
                  ratio));
      y += ROW;
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="14">
          <style>
            svg { background: #fff; color: #1f2328 }
            @media (prefers-color-scheme: dark) { svg { background: #0d1117; color: #e6edf3 } }
            text { fill: currentColor }
            .met { fill: #3b8ad9 }
            .missed { fill: #d9822b }
            .target { stroke: currentColor; stroke-width: 2 }
            .even { stroke: #8b949e; stroke-dasharray: 3 3 }
          </style>
          <text x="12" y="22" font-weight="bold">Throughput through cqlgate, where doing without it is 1</text>
          <text x="12" y="42">A tick marks each target. An orange bar missed it.</text>
          <path class="even" d="M%.0f %dV%d"/>
          <text x="%.0f" y="%d" text-anchor="middle">1</text>
        %s</svg>
        """
        .formatted(
            WIDTH, bottom + 24, LABELS + scale, TOP - 6, bottom, LABELS + scale, bottom + 16, bars);
  }
}
