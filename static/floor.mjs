/** The oldest browsers that get the widgets: the last ones for Windows 7 and Server 2012. */
export const FLOOR = { chrome: 109, firefox: 115 };
