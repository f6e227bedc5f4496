// Mail clients agree only on inline styles. The classes are for the dark colours, where a client allows them.

export const CONTENT_WIDTH = 480;

export const SANS = "font-family:-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";
export const SERIF = "font-family:Georgia,'Times New Roman',serif";

export const COLOURS = {
  page: '#f3f1ec',
  card: '#ffffff',
  ink: '#1f1d1a',
  quiet: '#67625a',
  wash: '#f6f4ef',
  line: '#e4e0d8',
  accent: '#1d5c4d',
};

/** Gmail and Outlook know no logical properties, so the side that lines start on is named. */
export const styleSheet = (start: 'left' | 'right'): string => `
:root { color-scheme: light dark; }
.words a { color: ${COLOURS.accent}; }
.words p, .words ul, .words ol { margin: 0 0 14px; }
.words blockquote { margin: 0 0 14px; padding-${start}: 14px; border-${start}: 3px solid ${COLOURS.line}; }
.words pre { white-space: pre-wrap; }
@media (max-width: 520px) { .page { padding: 12px 8px !important; } .card { padding: 24px 18px 10px !important; } }
@media (prefers-color-scheme: dark) {
  body, .page { background: #161513 !important; }
  .card { background: #23211e !important; }
  .ink { color: #f0ede6 !important; }
  .quiet { color: #b0aa9f !important; }
  .wash { background: #302d29 !important; }
  .line { border-color: #3d3a35 !important; }
  .accent, .words a { color: #8fd3bf !important; }
  .button { background: #8fd3bf !important; }
  .button a { color: #10231e !important; }
}`;
