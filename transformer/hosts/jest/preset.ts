import { SOURCE_NAME } from '../../core/endings';

const transform: Record<string, [string, object]> = {
  [SOURCE_NAME.source]: [require.resolve('./transformer'), {}],
};

/** `preset: 'ts-with'` */
export = { transform };
