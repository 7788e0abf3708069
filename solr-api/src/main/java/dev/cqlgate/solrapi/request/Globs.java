package dev.cqlgate.solrapi.request;

/**
 * Matches names against patterns with {@code *} and {@code ?}. SolrJ's matcher compiles a regex for
 * each call, and takes exponential time in the number of stars.
 */
public final class Globs {
  private Globs() {}

  public static boolean matches(String glob, String name) {
    if (glob.equals("*")) {
      return true;
    }
    int inGlob = 0;
    int inName = 0;
    // Only the last star is ever given more of the name.
    int star = -1;
    int starEnd = 0;
    while (inName < name.length()) {
      int next = inGlob < glob.length() ? glob.charAt(inGlob) : -1;
      if (next == '*') {
        star = inGlob++;
        starEnd = inName;
      } else if (next == '?' || next == name.charAt(inName)) {
        inGlob++;
        inName++;
      } else if (star >= 0) {
        inGlob = star + 1;
        inName = ++starEnd;
      } else {
        return false;
      }
    }
    return glob.chars().skip(inGlob).allMatch(rest -> rest == '*');
  }
}
