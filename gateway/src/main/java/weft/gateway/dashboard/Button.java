package weft.gateway.dashboard;

/**
 * Something that the viewer may do.
 *
 * @param address to which its form is sent; or, if it is a {@code link}, the page
 * @param asksShelf its form has a field for where a disc is kept
 */
record Button(String label, String address, boolean link, boolean asksShelf) {
  static Button post(String label, String address) {
    return new Button(label, address, false, false);
  }

  static Button page(String label, String address) {
    return new Button(label, address, true, false);
  }
}
