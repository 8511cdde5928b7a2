"""The colours that the drawings share."""

INK, MUTED, PAPER, ALARM = "#1f2933", "#52606d", "#ffffff", "#b3261e"
COMPONENT_FILL, CHANNEL_FILL, ALARM_FILL = "#e3edf7", "#f4f5f7", "#fde7e4"
