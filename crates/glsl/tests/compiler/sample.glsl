#version 120
#extension GL_ARB_shader_texture_lod : enable
#define SCALE( x , y ) ( ( x ) * y )
struct S { vec3 n ; int k [ 2 ] ; bool b ; mat2 m ; } ;
uniform S u [ 2 ] ;
uniform sampler2D maps [ 2 ] ;
uniform int count = 3 ;
const float weights [ ] = float [ ] ( 0.5 , 1e38 , 0 ) ;
varying vec3 normal ;
vec4 shade ( in S s , inout float f , const int i ) {
    if ( s . b && f ++ > 1.0 || ! s . b ) return gl_LightSource [ i ] . diffuse * max ( dot ( s . n , normal ) , 0.0 ) ;
    s . k [ i ] /= i ;
    s . m [ i ] [ s . k [ 0 ] ] = pow ( f , weights [ i ] ) ;
    return s . k == u [ i ] . k ? vec4 ( s . m * s . m ) : texture2DProjLod ( maps [ i ] , s . n , f ) ;
}
void main ( ) {
    float f = gl_FragCoord . x ;
    S copies [ 2 ] = u ;
    for ( int i = 0 ; i < 2 ; i ++ ) {
        if ( f < 0.0 ) continue ; else if ( f > 9.0 ) discard ;
        gl_FragColor += SCALE ( shade ( copies [ count ] , f , i ) , 0.5 ) ;
    }
#if __VERSION__ > 110
    do { copies [ count ] . n . zx = dFdy ( normal . xy ) ; if ( f == 2 ) break ; } while ( -- f > 0.0 ) ;
#endif
    while ( f < count ) { f += smoothstep ( 0.0 , f , 1.0 ) ; gl_FragColor . rgb *= copies [ 1 ] . n ; }
}
