const transform = { '^.+\\.(?:tsx|[cm]?ts)$': [require.resolve('./transformer'), {}] };

/** `preset: 'ts-with'` */
export = { transform };
