export const clearing = { title: "Clearing", isForStaff: true, panels: () => [], draw: () => [] };
